/** Work that could not be finished, for a reason that the message gives in full. The command line exits with status 1. */
export class RunFailure extends Error {
  override name = 'RunFailure';
}
