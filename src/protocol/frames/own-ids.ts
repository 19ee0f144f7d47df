// No editor chooses such an id, and neither does another lsap in front of this one.
const PREFIX = `lsap-${process.pid}-${Math.random().toString(36).slice(2, 8)}-`;
let count = 0;

/** An id for a request or a progress token of lsap's own. */
export const newOwnId = () => PREFIX + String(++count);

export const isOwnId = (id: unknown): id is string => typeof id === 'string' && id.startsWith(PREFIX);
