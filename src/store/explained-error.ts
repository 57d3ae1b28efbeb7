/** Something that a person must put right. The message says what, so no stack is shown. */
export class ExplainedError extends Error {}
