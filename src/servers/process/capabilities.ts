import { dig, digList, digText } from '../../base/collections.js';
import type { Message } from '../../protocol/frames/message.js';
import { isKnownMethod, methodInfo, methods, type Method } from '../../protocol/methods.js';

/** What a server can really do: announced or registered later, and never refused. */
export class Capabilities {
  announced: unknown;
  /** From registration id to method. */
  readonly registered = new Map<string, string>();
  private readonly refused = new Set<Method>();

  supports(method: Method): boolean {
    if (this.refused.has(method)) return false;
    const { capability } = methods[method];
    const registers = (other: string) => methodInfo(other)?.capability === capability;
    return Boolean(dig(this.announced, capability)) || [...this.registered.values()].some(registers);
  }

  /** Whether the reply to `initialize` offers the method, with the option that it needs. */
  announces(method: Method): boolean {
    const { capability, option } = methods[method];
    return Boolean(dig(this.announced, capability, ...(option ? [option] : [])));
  }

  /** clangd 19 announces call hierarchy but rejects outgoing calls, so a refusal counts as lacking. */
  refuse(method: Method): void {
    this.refused.add(method);
  }

  observe({ method, params }: Message): void {
    if (method === 'client/registerCapability') {
      for (const entry of digList(params, 'registrations')) {
        const registered = digText(entry, 'method') ?? '';
        this.registered.set(digText(entry, 'id') ?? '', registered);
        if (isKnownMethod(registered)) this.refused.delete(registered);
      }
    } else if (method === 'client/unregisterCapability') {
      // The protocol's own spelling.
      for (const entry of digList(params, 'unregisterations')) this.registered.delete(digText(entry, 'id') ?? '');
    }
  }
}
