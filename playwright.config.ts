import { defineConfig } from '@playwright/test';
import { electronBinary } from './scripts/electron-binary.js';
import type { HostOption } from './test/e2e/fixtures.ts';

/**
 * The same specs run in Chromium against the browser host, in Chromium against the desktop app's main process on the
 * stand-in, and in Electron wherever its binary has been downloaded.
 */
export default defineConfig<HostOption>({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  // A solve takes every core.
  workers: 1,
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'chromium', use: { hostKind: 'browser' }, testIgnore: 'desktop.spec.ts' },
    // Only the specs in which the host matters, to keep the run short.
    {
      name: 'stand-in',
      use: { hostKind: 'stand-in' },
      testMatch: '{desktop,keys,main-job,resilience}.spec.ts',
      grepInvert: /@browser|across 180/,
    },
    ...(electronBinary(import.meta.dirname)
      ? [{ name: 'electron', use: { hostKind: 'electron' as const }, grepInvert: /@browser/ }]
      : []),
  ],
});
