// No server here announces type hierarchy, so each answer is lsap's, asked for as any editor would.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runningHere, sessionOn } from '../support/backends.js';

// Each project has an aliased import, an indirect subtype, and an unrelated type that shares the base's name.
const python = {
  servers: ['pyright'],
  project: `
    //- base.py
    class Shape: ...
    class Named: ...
    //- round.py
    from base import Shape as Figure
    import base
    class Oval(Figure, base.Named): ...
    Egg = Oval
    //- circle.py
    from round import Egg
    class Circle(Egg): ...
    //- other.py
    class Shape: ...
    class Stranger(Shape): ...
  `,
  subtypes: ['base.py', 'Shape', { 'round.py Oval': { 'circle.py Circle': {} } }],
  supertypes: ['circle.py', 'Circle', { 'round.py Oval': { 'base.py Shape': {}, 'base.py Named': {} } }],
};

const typescript = {
  servers: ['typescript-language-server', 'typescript7'],
  project: `
    //- tsconfig.json
    { "compilerOptions": { "strict": true, "types": [], "lib": ["es2020"] } }
    //- base.ts
    export interface Shape {}
    export class Named {}
    //- index.ts
    export { Shape as Figure } from './base';
    //- round.ts
    import { Figure } from './index';
    import * as base from './base';
    export class Oval<T> extends base.Named implements Figure {}
    export interface Solid extends Figure {}
    //- circle.ts
    import { Oval as Egg } from './round';
    export class Circle extends Egg<number> {}
    //- other.ts
    interface Shape {}
    export class Stranger implements Shape {}
  `,
  subtypes: ['base.ts', 'Shape', { 'round.ts Oval': { 'circle.ts Circle': {} }, 'round.ts Solid': {} }],
  supertypes: ['circle.ts', 'Circle', { 'round.ts Oval': { 'base.ts Shape': {}, 'base.ts Named': {} } }],
};

const go = {
  servers: ['gopls'],
  project: `
    //- go.mod
    module example.com/shapes

    go 1.19
    //- base/base.go
    package base

    type Unit int
    type Shape interface{ Area(scale, offset Unit) float64 }
    type Solid interface {
      Shape
      Volume() float64
    }
    type Any interface{}
    //- round/round.go
    package round

    import figure "example.com/shapes/base"

    type Oval struct{}

    func (o *Oval) Area(a figure.Unit, b figure.Unit) float64 { return 0 }

    type Circle struct{ *Oval }
    type Ball struct{ Circle }

    func (Ball) Volume() float64 { return 0 }

    type Framed interface {
      figure.Solid
      Frame()
    }
    //- other/other.go
    package other

    type Unit int
    type Stranger struct{}

    func (Stranger) Area(scale, offset Unit) float64 { return 0 }

    type Shape interface{ Area() float64 }
  `,
  subtypes: [
    'base/base.go',
    'Shape',
    {
      'base/base.go Solid': { 'round/round.go Framed': {}, 'round/round.go Ball': {} },
      'round/round.go Oval': { 'round/round.go Circle': { 'round/round.go Ball': {} } },
      'round/round.go Circle': { 'round/round.go Ball': {} },
      'round/round.go Ball': {},
    },
  ],
  supertypes: [
    'round/round.go',
    'Ball',
    {
      'round/round.go Circle': { 'round/round.go Oval': { 'base/base.go Shape': {} }, 'base/base.go Shape': {} },
      'base/base.go Shape': {},
      'base/base.go Solid': { 'base/base.go Shape': {} },
    },
  ],
};

const rust = {
  servers: ['rust-analyzer'],
  project: `
    //- Cargo.toml
    [package]
    name = "shapes"
    version = "0.1.0"
    edition = "2021"
    //- src/lib.rs
    mod base;
    mod circle;
    mod other;
    mod round;
    //- src/base.rs
    pub trait Shape {}
    pub trait Named {}
    impl<T: Shape> Named for T {}
    //- src/round.rs
    use crate::base::Shape as Figure;
    use crate::circle::Circle as Disc;
    pub trait Oval: Figure {}
    impl<T> Oval for Disc<T> {}
    //- src/circle.rs
    pub struct Circle<T>(T);
    impl<T> crate::base::Shape for Circle<T> {}
    impl<T> Circle<T> {}
    //- src/other.rs
    trait Shape {}
    struct Circle;
    impl Shape for Circle {}
  `,
  subtypes: [
    'src/base.rs',
    'Shape',
    { 'src/round.rs Oval': { 'src/circle.rs Circle': {} }, 'src/circle.rs Circle': {} },
  ],
  supertypes: [
    'src/circle.rs',
    'Circle',
    { 'src/base.rs Shape': {}, 'src/round.rs Oval': { 'src/base.rs Shape': {} } },
  ],
};

async function treeOf(lsap, direction, item) {
  const tree = {};
  for (const relative of await lsap.request(`typeHierarchy/${direction}`, { item })) {
    const file = fileURLToPath(relative.uri).slice(lsap.root.length + 1);
    const mark = relative.detail?.includes('unsure') ? ' unsure' : '';
    tree[`${file} ${relative.name}${mark}`] = await treeOf(lsap, direction, relative);
  }
  return tree;
}

const runs = Object.entries({ python, typescript, go, rust }).flatMap(([language, cases]) =>
  [...cases.servers, 'none'].map((backend) => [language, backend, cases]),
);

test.for(runningHere(runs))('the type hierarchy of %s is whole on %s', async ([, backend, cases], context) => {
  const lsap = await sessionOn(context, backend, cases.project);
  expect(lsap.capabilities.typeHierarchyProvider).toBe(true);
  for (const direction of ['subtypes', 'supertypes']) {
    const [file, name, expected] = cases[direction];
    const lines = fs.readFileSync(`${lsap.root}/${file}`, 'utf8').split('\n');
    const line = lines.findIndex((text) => text.includes(name));
    const items = await lsap.request(
      'textDocument/prepareTypeHierarchy',
      lsap.at(file, line, lines[line].indexOf(name)),
    );
    expect(items.map((item) => item.name)).toEqual([name]);
    expect(await treeOf(lsap, direction, items[0]), direction).toEqual(expected);
  }
});

test.for(runningHere(['none']))(
  "a Go type is an unsure implementation where a library's interface hides some of the methods",
  async (backend, context) => {
    const lsap = await sessionOn(context, backend, {
      'go.mod': 'module shop\n',
      'shop.go':
        'package shop\nimport "io"\ntype Store interface { io.Closer; Open() }\ntype Disk struct{}\nfunc (Disk) Open() {}\n',
    });
    const [item] = await lsap.request('textDocument/prepareTypeHierarchy', lsap.at('shop.go', 2, 5));
    expect(await treeOf(lsap, 'subtypes', item)).toEqual({ 'shop.go Disk unsure': {} });
  },
);
