import type * as vscode from 'vscode';

/** Checks a condition now and after each event. Resolves to false if it is still false after `graceMs`. */
export function waitFor(event: vscode.Event<unknown>, holds: () => boolean, graceMs: number): Promise<boolean> {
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
