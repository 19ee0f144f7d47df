import type * as vscode from 'vscode';

/** Whether something holds now, or after one of the events that come in time. */
export function eventually(event: vscode.Event<unknown>, holds: () => boolean, graceMs: number): Promise<boolean> {
  if (holds()) return Promise.resolve(true);
  return new Promise((resolve) => {
    const finish = () => {
      clearTimeout(timer);
      listener.dispose();
      resolve(holds());
    };
    const timer = setTimeout(finish, graceMs);
    const listener = event(() => holds() && finish());
  });
}
