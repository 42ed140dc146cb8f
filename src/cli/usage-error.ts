/** The command line itself is wrong, so nothing was tried. The exit code is 2. */
export class UsageError extends Error {}
