import type { ServerCapabilities } from 'vscode-languageserver-protocol';
import { dig, isRecord } from '../../base/collections.js';
import type { CheckedMessage } from '../../protocol/frames/checked.js';
import { isKnownMethod, methodInfo, methods, type Method } from '../../protocol/methods.js';

/** A server supports a method if it has announced or registered it, and has not refused it since. */
export class Capabilities {
  /** From the reply to `initialize`; undefined until that has come. */
  announced: ServerCapabilities | undefined;
  /** From registration id to method. */
  readonly registered = new Map<string, string>();
  private readonly refused = new Set<Method>();

  supports(method: Method): boolean {
    if (this.refused.has(method)) return false;
    const { capability, within = [] } = methods[method];
    const registers = (other: string) => methodInfo(other)?.capability === capability;
    return Boolean(dig(this.announced, capability, ...within)) || [...this.registered.values()].some(registers);
  }

  /** Whether the reply to `initialize` offers the method, with the option that it needs. */
  announces(method: Method): boolean {
    const { capability, option, within = [] } = methods[method];
    const options = dig(this.announced, capability, ...within);
    return Boolean(option ? isRecord(options) && options[option] : options);
  }

  /** clangd 19 announces call hierarchy but rejects outgoing calls, so a refusal counts as lacking. */
  refuse(method: Method): void {
    this.refused.add(method);
  }

  observe({ method, params }: CheckedMessage): void {
    if (method === 'client/unregisterCapability')
      for (const { id } of params.unregisterations) this.registered.delete(id);
    if (method !== 'client/registerCapability') return;
    for (const entry of params.registrations) {
      this.registered.set(entry.id, entry.method);
      if (isKnownMethod(entry.method)) this.refused.delete(entry.method);
    }
  }
}
