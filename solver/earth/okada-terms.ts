/**
 * The terms of Okada (1992), Tables 6 to 9, at one corner of a rectangle, in the paper's symbols.
 * Each part gives 12 numbers for each kind of slip: three components, then their derivatives along x, y and z.
 */

export interface OkadaSource {
  sin: number;
  cos: number;
  /** (λ + μ) / (λ + 2μ). */
  alpha: number;
  /** Strike slip, dip slip and opening, each over 2π. */
  slip: readonly [number, number, number];
}

/** Below this cosine of the dip, the limits for a vertical fault are closer than round-off leaves the general forms. */
const VERTICAL = 5e-6;

/**
 * ln(R + s) and the paper's X11, X32 and X53 (or Y11, Y32 and Y53), where R² = s² + `across2`.
 * They are singular on the extension of an edge, where s is negative at both ends. Their mirror images differ from them
 * by a function of `across2` alone, which cancels between the two ends, and are smooth there.
 */
function edgeTerms(s: number, across2: number, R: number, mirrored: boolean): number[] {
  const sign = mirrored ? -1 : 1;
  const t = sign * s;
  const sum = t >= 0 ? R + t : across2 / (R - t);
  const first = 1 / (R * sum);
  return [
    sign * Math.log(sum),
    sign * first,
    (sign * (R + sum) * first * first) / R,
    (sign * (8 * R * R + 9 * R * t + 3 * t * t) * first * first * first) / (R * R),
  ];
}

export type Corner = Record<'xi' | 'eta' | 'q' | 'R' | 'R3' | 'y' | 'd' | 'theta', number> &
  Record<'lnX' | 'X11' | 'X32' | 'X53' | 'lnY' | 'Y11' | 'Y32' | 'Y53', number> &
  Record<`${'E' | 'F' | 'G' | 'H'}${'y' | 'z'}`, number>;

// prettier-ignore
export function cornerTerms({ sin, cos }: OkadaSource, xi: number, eta: number, q: number, mirrorXi: boolean, mirrorEta: boolean): Corner {
  const R = Math.sqrt(xi * xi + eta * eta + q * q);
  const R3 = R * R * R;
  const y = eta * cos + q * sin;
  const d = eta * sin - q * cos;
  const theta = q === 0 ? 0 : Math.atan((xi * eta) / (q * R));
  const [lnX, X11, X32, X53] = edgeTerms(xi, eta * eta + q * q, R, mirrorXi);
  const [lnY, Y11, Y32, Y53] = edgeTerms(eta, xi * xi + q * q, R, mirrorEta);
  return {
    xi, eta, q, R, R3, y, d, theta, lnX, X11, X32, X53, lnY, Y11, Y32, Y53,
    Ey: sin / R - y * q / R3,              Ez: cos / R + d * q / R3,
    Fy: d / R3 + xi * xi * Y32 * sin,      Fz: y / R3 + xi * xi * Y32 * cos,
    Gy: 2 * X11 * sin - y * q * X32,       Gz: 2 * X11 * cos + d * q * X32,
    Hy: d * q * X32 + xi * q * Y32 * sin,  Hz: y * q * X32 + xi * q * Y32 * cos,
  };
}

function add(sum: Float64Array, weight: number, terms: number[]): void {
  for (let n = 0; n < 12; n++) sum[n] += weight * terms[n];
}

/** Part A: the source in an infinite medium. */
// prettier-ignore
export function addInfinitePart(sum: Float64Array, sign: number, { sin, cos, alpha, slip }: OkadaSource, corner: Corner): void {
  const { xi, eta, q, R, R3, y, d, theta, lnX, X11, lnY, Y11, Y32, Ey, Ez, Fy, Fz, Gy, Gz, Hy, Hz } = corner;
  const a = (1 - alpha) / 2, b = alpha / 2;
  const xY = xi * Y11, qX = q * X11, qY = q * Y11, q2 = q * q;
  if (slip[0]) add(sum, sign * slip[0], [
    theta / 2 + b * xi * qY,                   b * q / R,         a * lnY - b * q * qY,
    -a * qY - b * xi * xi * q * Y32,           -b * xi * q / R3,  a * xY + b * xi * q2 * Y32,
    a * xY * sin + b * xi * Fy + d / 2 * X11,  b * Ey,            a * (cos / R + qY * sin) - b * q * Fy,
    a * xY * cos + b * xi * Fz + y / 2 * X11,  b * Ez,            -a * (sin / R - qY * cos) - b * q * Fz,
  ]);
  if (slip[1]) add(sum, sign * slip[1], [
    b * q / R,         theta / 2 + b * eta * qX,                   a * lnX - b * q * qX,
    -b * xi * q / R3,  -qY / 2 - b * eta * q / R3,                 a / R + b * q2 / R3,
    b * Ey,            a * d * X11 + xY / 2 * sin + b * eta * Gy,  a * y * X11 - b * q * Gy,
    b * Ez,            a * y * X11 + xY / 2 * cos + b * eta * Gz,  -a * d * X11 - b * q * Gz,
  ]);
  if (slip[2]) add(sum, sign * slip[2], [
    -a * lnY - b * q * qY,                   -a * lnX - b * q * qX,      theta / 2 - b * (eta * qX + xi * qY),
    -a * xY + b * xi * q2 * Y32,             -a / R + b * q2 / R3,       -a * qY - b * q * q2 * Y32,
    -a * (cos / R + qY * sin) - b * q * Fy,  -a * y * X11 - b * q * Gy,  a * (d * X11 + xY * sin) + b * q * Hy,
    a * (sin / R - qY * cos) - b * q * Fz,   a * d * X11 - b * q * Gz,   a * (y * X11 + xY * cos) + b * q * Hz,
  ]);
}

/** Part B: the terms that make up the displacement of the surface. */
// prettier-ignore
export function addSurfacePart(sum: Float64Array, sign: number, { sin, cos, alpha, slip }: OkadaSource, corner: Corner): void {
  const { xi, eta, q, R, R3, y, d, theta, X11, lnY, Y11, Y32, Ey, Ez, Fy, Fz, Gy, Gz, Hy, Hz } = corner;
  const xY = xi * Y11, qX = q * X11, qY = q * Y11, q2 = q * q, xi2 = xi * xi;
  const Rd = R + d, D11 = 1 / (R * Rd);
  const J2 = xi * y / Rd * D11, J5 = -(d + y * y / Rd) * D11;
  let I3, I4, K1, K3, J3, J6;
  if (Math.abs(cos) > VERTICAL) {
    const X = Math.sqrt(xi2 + q2);
    const angle = xi === 0 ? 0 : Math.atan((eta * (X + q * cos) + X * (R + X) * sin) / (xi * (R + X) * cos));
    I3 = (y * cos / Rd - lnY + sin * Math.log(Rd)) / (cos * cos);
    I4 = (xi / Rd * sin * cos + 2 * angle) / (cos * cos);
    K1 = xi * (D11 - Y11 * sin) / cos;
    K3 = (qY - y * D11) / cos;
    J3 = (K1 - J2 * sin) / cos;
    J6 = (K3 - J5 * sin) / cos;
  } else {
    I3 = (eta / Rd + y * q / (Rd * Rd) - lnY) / 2;
    I4 = xi * y / (Rd * Rd) / 2;
    K1 = xi * q / Rd * D11;
    K3 = sin / Rd * (xi2 * D11 - 1);
    J3 = -xi / (Rd * Rd) * (q2 * D11 - 0.5);
    J6 = -y / (Rd * Rd) * (xi2 * D11 - 0.5);
  }
  const I1 = -xi / Rd * cos - I4 * sin, I2 = Math.log(Rd) + I3 * sin;
  const K2 = 1 / R + K3 * sin, K4 = xY * cos - K1 * sin;
  const J1 = J5 * cos - J6 * sin, J4 = -xY - J2 * cos + J3 * sin;
  const s = (1 - alpha) / alpha * sin, sc = s * cos, ss = s * sin;
  if (slip[0]) add(sum, sign * slip[0], [
    -xi * qY - theta - s * I1,           -q / R + s * y / Rd,     q * qY - s * I2,
    xi2 * q * Y32 - s * J1,              xi * q / R3 - s * J2,    -xi * q2 * Y32 - s * J3,
    -xi * Fy - d * X11 + s * (xY + J4),  -Ey + s * (1 / R + J5),  q * Fy - s * (qY - J6),
    -xi * Fz - y * X11 + s * K1,         -Ez + s * y * D11,       q * Fz + s * K2,
  ]);
  if (slip[1]) add(sum, sign * slip[1], [
    -q / R + sc * I3,       -eta * qX - theta - sc * xi / Rd,      q * qX + sc * I4,
    xi * q / R3 + sc * J4,  eta * q / R3 + qY + sc * J5,           -q2 / R3 + sc * J6,
    -Ey + sc * J1,          -eta * Gy - xY * sin + sc * J2,        q * Gy + sc * J3,
    -Ez - sc * K3,          -eta * Gz - xY * cos - sc * xi * D11,  q * Gz - sc * K4,
  ]);
  if (slip[2]) add(sum, sign * slip[2], [
    q * qY - ss * I3,          q * qX + ss * xi / Rd,   eta * qX + xi * qY - theta - ss * I4,
    -xi * q2 * Y32 - ss * J4,  -q2 / R3 - ss * J5,      q * q2 * Y32 - ss * J6,
    q * Fy - ss * J1,          q * Gy - ss * J2,        -q * Hy - ss * J3,
    q * Fz + ss * K3,          q * Gz + ss * xi * D11,  -q * Hz + ss * K4,
  ]);
}

/** Part C: the terms that are multiplied by the height `z` of the point. */
// prettier-ignore
export function addDepthPart(sum: Float64Array, sign: number, { sin, cos, alpha, slip }: OkadaSource, corner: Corner, z: number): void {
  const { xi, eta, q, R, R3, y, d, X11, X32, X53, Y11, Y32, Y53 } = corner;
  const a = 1 - alpha, b = alpha;
  const xY = xi * Y11, qY = q * Y11, q2 = q * q, xi2 = xi * xi, R5 = R3 * R * R;
  const c = d + z, h = q * cos - z;
  const Z32 = sin / R3 - h * Y32, Z53 = 3 * sin / R5 - h * Y53;
  const Y0 = Y11 - xi2 * Y32, Z0 = Z32 - xi2 * Z53;
  const Py = cos / R3 + q * Y32 * sin, Pz = sin / R3 - q * Y32 * cos;
  const Q = z * Y32 + Z32 + Z0, Qy = 3 * c * d / R5 - Q * sin, Qz = 3 * c * y / R5 - Q * cos + q * Y32;
  const cq = 3 * c * q / R5, cd = (c + d) / R3, yY = y / R3 - Y0 * cos;
  // Derivatives along y and z of η q X32 (M) and of q² X32 − X11 (N), which dip slip and opening share.
  const My = (d + 2 * q * cos) * X32 - y * eta * q * X53, Mz = (y - 2 * q * sin) * X32 + d * eta * q * X53;
  const Ny = (y + 2 * q * sin) * X32 - y * q2 * X53, Nz = (2 * q * cos - d) * X32 + d * q2 * X53;
  if (slip[0]) add(sum, sign * slip[0], [
    a * xY * cos - b * xi * q * Z32,
    a * (cos / R + 2 * qY * sin) - b * c * q / R3,
    a * qY * cos - b * (c * eta / R3 - z * Y11 + xi2 * Z32),
    a * Y0 * cos - b * q * Z0,
    -a * xi * (cos / R3 + 2 * q * Y32 * sin) + b * xi * cq,
    -a * xi * q * Y32 * cos + b * xi * (3 * c * eta / R5 - Q),
    -a * xi * Py * cos - b * xi * Qy,
    2 * a * (d / R3 - Y0 * sin) * sin - y / R3 * cos - b * (cd * sin - eta / R3 - y * cq),
    -a * q / R3 + yY * sin + b * (cd * cos + d * cq - (Y0 * cos + q * Z0) * sin),
    a * xi * Pz * cos - b * xi * Qz,
    2 * a * yY * sin + d / R3 * cos - b * (cd * cos + d * cq),
    yY * cos - b * (cd * sin - y * cq - Y0 * sin * sin + q * Z0 * cos),
  ]);
  if (slip[1]) add(sum, sign * slip[1], [
    a * cos / R - qY * sin - b * c * q / R3,
    a * y * X11 - b * c * eta * q * X32,
    -d * X11 - xY * sin - b * c * (X11 - q2 * X32),
    -a * xi / R3 * cos + b * xi * cq + xi * q * Y32 * sin,
    -a * y / R3 + b * eta * cq,
    d / R3 - Y0 * sin + b * (c / R3 - q * cq),
    -a * eta / R3 + Y0 * sin * sin - b * (cd * sin - y * cq),
    a * (X11 - y * y * X32) - b * c * My,
    xi * Py * sin + y * d * X32 + b * c * Ny,
    -q / R3 + Y0 * sin * cos - b * (cd * cos + d * cq),
    a * y * d * X32 - b * c * Mz,
    -xi * Pz * sin + X11 - d * d * X32 + b * c * Nz,
  ]);
  if (slip[2]) add(sum, sign * slip[2], [
    -a * (sin / R + qY * cos) - b * (z * Y11 - q2 * Z32),
    2 * a * xY * sin + d * X11 - b * c * (X11 - q2 * X32),
    a * (y * X11 + xY * cos) + b * q * (c * eta * X32 + xi * Z32),
    a * xi / R3 * sin + xi * q * Y32 * cos + b * xi * (3 * c * eta / R5 - 2 * Z32 - Z0),
    2 * a * Y0 * sin - d / R3 + b * (c / R3 - q * cq),
    -a * yY - b * (eta * cq - q * Z0),
    a * (q / R3 + Y0 * sin * cos) + b * (z / R3 * cos + d * cq - q * Z0 * sin),
    -2 * a * xi * Py * sin - y * d * X32 + b * c * Ny,
    -a * (xi * Py * cos - X11 + y * y * X32) + b * (c * My + xi * Qy),
    -eta / R3 + Y0 * cos * cos - b * (z / R3 * sin - y * cq - Y0 * sin * sin + q * Z0 * cos),
    2 * a * xi * Pz * sin - X11 + d * d * X32 + b * c * Nz,
    a * (xi * Pz * cos + y * d * X32) + b * (c * Mz + xi * Qz),
  ]);
}
