import type { RegistrationParams, ServerCapabilities, UnregistrationParams } from 'vscode-languageserver-protocol';
import { isRecord } from '../../base/collections.js';
import type { Message } from '../../protocol/frames/message.js';
import { isKnownMethod, methodInfo, methods, type Method } from '../../protocol/methods.js';

/** The entries of a list that no schema has checked, because the relay loads none. */
const entriesOf = <Entry>(list: Entry[] | undefined) =>
  (Array.isArray(list) ? list.filter((entry) => isRecord(entry)) : []) as Entry[];

/** A server supports a method if it has announced or registered it, and has not refused it since. */
export class Capabilities {
  /** From the reply to `initialize`; undefined until that has come. */
  announced: ServerCapabilities | undefined;
  /** From registration id to method. */
  readonly registered = new Map<string, string>();
  private readonly refused = new Set<Method>();

  supports(method: Method): boolean {
    if (this.refused.has(method)) return false;
    const { capability } = methods[method];
    const registers = (other: string) => methodInfo(other)?.capability === capability;
    return Boolean(this.announced?.[capability]) || [...this.registered.values()].some(registers);
  }

  /** Whether the reply to `initialize` offers the method, with the option that it needs. */
  announces(method: Method): boolean {
    const { capability, option } = methods[method];
    const options: unknown = this.announced?.[capability];
    return Boolean(option ? isRecord(options) && options[option] : options);
  }

  /** clangd 19 announces call hierarchy but rejects outgoing calls, so a refusal counts as lacking. */
  refuse(method: Method): void {
    this.refused.add(method);
  }

  observe({ method, params }: Message): void {
    if (method === 'client/registerCapability') {
      for (const entry of entriesOf((params as RegistrationParams | undefined)?.registrations)) {
        if (typeof entry.method === 'string') this.registered.set(entry.id, entry.method);
        if (isKnownMethod(entry.method)) this.refused.delete(entry.method);
      }
    } else if (method === 'client/unregisterCapability') {
      // The protocol itself misspells this field.
      for (const { id } of entriesOf((params as UnregistrationParams | undefined)?.unregisterations))
        this.registered.delete(id);
    }
  }
}
