/** Something that the operator must put right. The message says what, so no stack is shown. */
export class SetupError extends Error {}
