/** A module hook that gives the stand-in to whatever imports `electron`. */
export const resolve = (specifier, context, next) =>
  specifier === 'electron'
    ? { url: new URL('stand-in.js', import.meta.url).href, shortCircuit: true }
    : next(specifier, context);
