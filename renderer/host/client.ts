/** Matches replies to requests and hands out events, over either transport. */
import type { Answer, Call } from '../../solver/service/protocol.ts';
import { ServiceError, type Host, type HostEvents } from './host.ts';

interface Pending {
  name: string;
  resolve(reply: never): void;
  reject(error: ServiceError): void;
}

export interface Client extends Pick<Host, 'request' | 'on'> {
  receive(answer: Answer): void;
  emit<Name extends keyof HostEvents>(name: Name, data: HostEvents[Name]): void;
  /** Fails what was under way, but for a solve, which goes on without the window. */
  disconnected(message: string): void;
  reconnected(): void;
}

export function createClient(send: (call: Call) => void): Client {
  const pending = new Map<number, Pending>();
  const listeners = new Map<string, Set<(data: never) => void>>();
  /** Paths can arrive before the window listens for them. */
  const unopened: string[] = [];
  let lastId = 0;
  let offline: string | undefined;

  function take(id: number): Pending | undefined {
    const request = pending.get(id);
    pending.delete(id);
    return request;
  }

  const emit: Client['emit'] = (name, data) => {
    if (name === 'open' && !listeners.get(name)?.size) unopened.push(...(data as string[]));
    for (const listener of listeners.get(name) ?? []) listener(data as never);
  };

  return {
    emit,
    request: (name, params, signal) =>
      new Promise((resolve, reject) => {
        const cancelled = new ServiceError({ kind: 'cancelled', message: 'Cancelled.' });
        if (signal?.aborted) throw cancelled;
        if (offline) throw new ServiceError({ kind: 'disconnected', message: offline });
        const id = ++lastId;
        send({ id, name, params });
        pending.set(id, { name, resolve, reject });
        signal?.addEventListener('abort', () => {
          if (!take(id)) return;
          if (!offline) send({ abort: id });
          reject(cancelled);
        });
      }),
    on(name, listener) {
      listeners.set(name, (listeners.get(name) ?? new Set()).add(listener));
      if (name === 'open' && unopened.length) queueMicrotask(() => unopened.length && emit('open', unopened.splice(0)));
      return () => void listeners.get(name)?.delete(listener);
    },
    receive(answer) {
      if ('event' in answer) emit(answer.event, answer.data);
      else if ('failure' in answer) take(answer.id)?.reject(new ServiceError(answer.failure));
      else take(answer.id)?.resolve(answer.reply as never);
    },
    disconnected(message) {
      offline = message;
      for (const [id, { name }] of pending) {
        if (name !== 'solve') take(id)?.reject(new ServiceError({ kind: 'disconnected', message }));
      }
      emit('connection', { connected: false });
    },
    reconnected() {
      offline = undefined;
      for (const id of pending.keys()) send({ id, name: 'followSolve', params: {} });
      emit('connection', { connected: true });
    },
  };
}
