/** The names under which the preload script and the main process talk. */
export const channels = {
  /** To the page: answers, events, commands and paths to open. */
  notice: 'slipfield:notice',
  listen: 'slipfield:listen',
  call: 'slipfield:call',
  state: 'slipfield:state',
  saved: 'slipfield:saved',
  chooseFiles: 'slipfield:choose-files',
  dropped: 'slipfield:dropped',
  chooseSavePath: 'slipfield:choose-save-path',
} as const;
