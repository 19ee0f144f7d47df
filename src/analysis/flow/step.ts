import type { Span } from '../../workspace/text/source-file.js';

/** The words for each kind of step. `%` stands for its name. */
const WORDINGS = {
  assigned: 'through %',
  stored: 'stored in %',
  passed: 'passed to %',
  returned: 'returned by %',
  handed: 'handed to %',
  wrapped: 'wrapped by %',
  wraps: 'wraps %',
  decorated: 'decorated by %',
  made: 'on the % made',
  named: 'by the name %',
  computed: 'by a computed name',
  implicit: 'implicitly',
  decorator: 'as a decorator',
  declared: 'by declaring %',
  installed: 'as the property %',
  mixed: 'mixed into %',
  raised: 'by raising it',
} as const;

/** How a value first left the place that names it, such as being passed to `register`. */
export interface Step {
  kind: keyof typeof WORDINGS;
  /** The variable, function or class that takes part. */
  name?: string;
  at: Span;
}

export const stepAt = (at: Span, kind: Step['kind'], name?: string): Step => ({ kind, name, at });

export const describeStep = ({ kind, name = 'a function' }: Step) => WORDINGS[kind].replace('%', () => name);
