/** The command line itself is wrong. The exit code is 2. */
export class UsageError extends Error {}
