/** A real one-node Slurm on loopback, with its own key, configuration and state. It touches nothing of the machine's. */
import { spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { delimiter, join } from 'node:path';
import { scratchFolder } from '../support/cli.ts';
import { until } from '../support/until.ts';

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

async function configuration(folder: string) {
  // Told not to listen on every address, Slurm listens on the one that the machine's name has.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith('127.'))
    throw new Error(`Slurm would listen on ${address}, the address of ${hostname()}, which is not loopback.`);
  const [controllerPort, nodePort] = await freePorts(2);
  const [host, user] = [hostname().split('.')[0], userInfo().username];
  return `ClusterName=slipfield
SlurmctldHost=${host}(${address})
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${user}
SlurmdUser=${user}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
KillWait=2
NodeName=${host} NodeAddr=${address} CPUs=2 RealMemory=4000
PartitionName=test Nodes=${host} State=UP
`;
}

export async function startCluster() {
  const folder = scratchFolder();
  // MUNGE insists that anyone may reach its socket.
  chmodSync(folder, 0o755);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(join(folder, 'slurm.conf'), await configuration(folder));
  const inherited = Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name));
  const env = {
    ...Object.fromEntries(inherited),
    SLURM_CONF: join(folder, 'slurm.conf'),
    PATH: `${process.env.PATH}${delimiter}/usr/sbin`,
  };
  const call = (program: string, ...args: string[]) => spawnSync(program, args, { env, encoding: 'utf8' });
  const daemons = [];
  let log = '';

  async function start(program: string, args: string[], isReady: () => boolean) {
    const child = spawn(program, args, { env, cwd: folder });
    const daemon = {
      child,
      ended: false,
      closed: new Promise((resolve) => child.on('exit', resolve).on('error', resolve)),
    };
    daemons.push(daemon);
    void daemon.closed.then(() => (daemon.ended = true));
    child.on('error', (error) => (log += `${error.message}. Install slurm-wlm and munge.\n`));
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text));
    await until(() => daemon.ended || isReady());
    if (daemon.ended) throw new Error(`${program} ended.`);
  }

  const queue = () => call('squeue', '--noheader', '--array', '--format=%i %T').stdout?.trim() ?? '';

  async function stop() {
    if (daemons.length === 3 && !daemons.some(({ ended }) => ended)) {
      call('scancel', '--partition=test');
      await until(() => !queue()).catch(() => {});
    }
    for (const { child, closed } of daemons.toReversed()) {
      const impatient = setTimeout(() => child.kill('SIGKILL'), 10_000);
      child.kill();
      await closed;
      clearTimeout(impatient);
    }
  }

  try {
    const files = ['socket=munge.socket', 'key-file=munge.key', 'pid-file=munge.pid', 'seed-file=munge.seed'];
    const paths = files.map((pair) => `--${pair.replace('=', `=${folder}/`)}`);
    await start('munged', ['--foreground', ...paths], () => call('munge', '--no-input', paths[0]).status === 0);
    await start('slurmctld', ['-D'], () => call('scontrol', 'ping').stdout?.includes('UP'));
    await start('slurmd', ['-D'], () => call('sinfo', '--noheader', '--format=%t').stdout?.trim() === 'idle');
  } catch (error) {
    await stop();
    throw new Error(`Slurm did not start. ${error.message}\n${log}`);
  }
  return { env, call, queue, stop };
}
