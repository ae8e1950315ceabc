/** One right-lateral fault that strikes north, then two receivers, under 100 bar of compression toward 19°. */
export const COULOMB_WITH_RECEIVERS = `A test quake
with receivers
#reg1=  0  #reg2=  0   #fixed=  3  sym=  1
 PR1=       .250      PR2=       .250    DEPTH=        7.5
  E1=   0.750000E+06   E2=   0.750000E+06
FRIC=       .400
S1DR=    19.0000     S1DP=      0.0000    S1IN=    100.000     S1GD=  2.000000
S3DR=    90.0000     S3DP=      90.000    S3IN=     30.000     S3GD=   .000000
S2DR=   109.0000     S2DP=      0.0000    S2IN=      0.000     S2GD=   .000000

  #   X-start    Y-start     X-fin      Y-fin   Kode  rt.lat    reverse   dip angle     top      bot
xxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx xxxxxxxxxx
  1     0.0000   -10.0000     0.0000    10.0000 100     2.0000     0.0000    90.0000     0.0000    10.0000
  1     0.0000    16.0000     0.0000    18.0000 100     0.0000     0.0000    90.0000     4.0000     6.0000
  1     7.0000    -1.0000     7.0000     1.0000 100     0.0000     0.0000    90.0000     4.0000     6.0000

    Grid Parameters
`;
