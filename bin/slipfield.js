#!/usr/bin/env node
// Source maps slow the start, so they are read only when stacks are asked for. That must come before the program loads.
if (process.env.SLIPFIELD_STACK === '1') {
  process.setSourceMapsEnabled(true);
  process.env.NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --enable-source-maps`;
}
await import('../dist/node/cli.js');
