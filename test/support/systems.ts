/** Options for a test that one system cannot run: `test(name, notOnWindows(why), body)`. Linux runs every test. */
const skipped = (here: boolean, why: string) => ({ skip: here && `skipped: ${why}` });

export const notOnWindows = (why: string) => skipped(process.platform === 'win32', `Windows ${why}`);
export const notOnMac = (why: string) => skipped(process.platform === 'darwin', `macOS ${why}`);
export const onlyOnLinux = (why: string) => skipped(process.platform !== 'linux', why);
