import { isWithin } from '../../../workspace/paths.js';

export interface Move {
  from: string;
  to: string;
}

/** The files and folders that move together, as a function from old paths to new ones. */
export class Relocation {
  constructor(readonly moves: readonly Move[]) {}

  readonly after = (file: string): string => {
    const move = this.moves.find(({ from }) => isWithin(from, file));
    return move ? move.to + file.slice(move.from.length) : file;
  };

  readonly before = (file: string): string => {
    const move = this.moves.find(({ to }) => isWithin(to, file));
    return move ? move.from + file.slice(move.to.length) : file;
  };

  has(file: string): boolean {
    return this.after(file) !== file;
  }
}
