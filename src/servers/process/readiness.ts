import type { CheckedMessage } from '../../protocol/frames/checked.js';
import type { Message } from '../../protocol/frames/message.js';
import type { Profile, Signal } from '../catalog/profile.js';

interface Work {
  title: string;
  detail: string;
  /** Drops the work if it does not begin. */
  expiry?: NodeJS.Timeout;
}

/** A token that was created may never be used, so it counts as loading only this long. */
const UNUSED_TOKEN_MS = 3000;

export const isSignal = (signal: Signal | undefined, { method, params }: Message) =>
  signal !== undefined && signal.method === method && (signal.params?.test(JSON.stringify(params ?? null)) ?? true);

/** Whether one server process is still loading, from its own signals. */
export class Readiness {
  /** Grows whenever a load begins, so a caller can tell that one overlapped its question. */
  loads = 0;
  /** Its latest report says that it has loaded every library of the workspace. */
  hasAllLibraries = false;
  private signalledReady = false;
  private readonly work = new Map<unknown, Work>();

  constructor(
    private readonly profile: () => Profile,
    private readonly onChange: () => void,
  ) {}

  get isLoading(): boolean {
    const awaitsSignal = this.profile().readyWhen !== undefined && !this.signalledReady;
    return awaitsSignal || [...this.work].some(([token, work]) => this.meansLoading(token, work));
  }

  /** What it says it is doing. */
  get progress(): string | undefined {
    const latest = [...this.work.values()].findLast(({ title }) => title !== '');
    return latest && `${latest.title} ${latest.detail}`.trim();
  }

  /** Progress on a token that came with a request is about that request, and must not be passed here. */
  observe(message: Message, checked: CheckedMessage | undefined): void {
    const { readyWhen, loadingWhen, allSymbols } = this.profile();
    if (message.method === allSymbols?.when.method) this.hasAllLibraries = isSignal(allSymbols?.when, message);
    const before = Number(this.isLoading);
    if (!this.signalledReady && readyWhen?.some((signal) => isSignal(signal, message))) this.signalledReady = true;
    else if (loadingWhen?.some((signal) => isSignal(signal, message))) this.signalledReady = false;
    else if (checked?.method === 'window/workDoneProgress/create') this.created(checked.params.token);
    else if (checked?.method === '$/progress') this.reported(checked.params);
    else return;
    if (Number(this.isLoading) > before) this.loads++;
    this.onChange();
  }

  private created(token: unknown): void {
    const expiry = setTimeout(() => {
      if (this.work.get(token)?.expiry === expiry) this.work.delete(token);
      this.onChange();
    }, UNUSED_TOKEN_MS).unref();
    this.work.set(token, { title: '', detail: '', expiry });
  }

  private reported({ token, value }: CheckedMessage<'$/progress'>['params']): void {
    const { kind, title, message, percentage } = value ?? {};
    const known = this.work.get(token);
    if (kind === 'end') this.work.delete(token);
    else if (kind === 'begin' || (kind === 'report' && known)) {
      const detail = message ?? (typeof percentage === 'number' ? `${percentage}%` : '');
      this.work.set(token, { title: title ?? known?.title ?? '', detail });
    }
  }

  private meansLoading(token: unknown, work: Work): boolean {
    const { loadingProgress } = this.profile();
    return loadingProgress !== 'none' && (loadingProgress?.test(`${String(token)} ${work.title}`) ?? true);
  }
}
