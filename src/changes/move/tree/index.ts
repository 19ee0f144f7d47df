// Languages whose modules form a tree, in which each is declared by its parent, as in Rust.
import type { MoveStyle } from '../core/style.js';
import { companionsOf, moveFiles } from './files.js';
import { attachedTo, moveSymbol } from './symbol.js';

export const tree: MoveStyle = { companionsOf, moveFiles, attachedTo, moveSymbol };
