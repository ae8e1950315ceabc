/** How far some work has got. Each kind of work adds what else it knows. */
export interface Progress {
  /** From 0 to 1. It never goes back. */
  fraction: number;
}

export type OnProgress<Report extends Progress = Progress> = (progress: Report) => void;
