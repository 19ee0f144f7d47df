/** For each format that only has an outline: a file, and its entries with their kinds and lines. */
export const documents = {
  markdown: {
    file: 'README.md',
    text: `---
title: Shop
---

# Shop

## Install

\`\`\`sh
# not a heading \`\`\`
\`\`\`

> # Nor this

### With \`npm\` ###

Use
---

## [Version 1.2](https://example.com) and C#
`,
    outline: [
      'string Shop 5-20',
      'string Shop.Install 7-15',
      'string Shop.Install.With npm 15',
      'string Shop.Use 17-18',
      'string Shop.Version 1.2 and C# 20',
    ],
  },
  json: {
    file: 'package.json',
    text: `{
  // A comment and a last comma are common in settings.
  "limit": 1e+5,
  "exports": { ".": "./index.js", "./tax": null },
  "dependencies": {
    "@types/node": "20",
  },
  "files": ["dist", { "build:js": [] }]
}
`,
    outline: [
      'key limit 3',
      'object exports 4',
      'key exports."." 4',
      'key exports../tax 4',
      'object dependencies 5-7',
      'key dependencies.@types/node 6',
      'array files 8',
      'key files.0 8',
      'object files.1 8',
      'array files.1.build:js 8',
    ],
  },
  yaml: {
    file: 'compose.yaml',
    text: `services:
  web:
    image: shop # the last release
    "ports": [80, { host: 443 }]

  # The store.
  db:
    steps:
    - run: |
        key: not one
      if: always
---
kind: Service
`,
    outline: [
      'object services 1-11',
      'object services.web 2-4',
      'key services.web.image 3',
      'array services.web.ports 4',
      'key services.web.ports.0 4',
      'object services.web.ports.1 4',
      'key services.web.ports.1.host 4',
      'object services.db 7-11',
      'array services.db.steps 8-11',
      'object services.db.steps.0 9-11',
      'key services.db.steps.0.run 9-10',
      'key services.db.steps.0.if 11',
      'key kind 13',
    ],
  },
  toml: {
    file: 'Cargo.toml',
    text: `package.name = "shop"

[tool."lint all"]
rules = { level = 1 }

# The programs.
[[bin]]
name = "a"
[[bin]]
name = "b"
`,
    outline: [
      'key package.name 1',
      'object tool.lint all 3-4',
      'object tool.lint all.rules 4',
      'key tool.lint all.rules.level 4',
      'object bin 7-8',
      'key bin.name 8',
      'object bin 9-10',
      'key bin.name 10',
    ],
  },
  css: {
    file: 'style.css',
    text: `:root { --gap: 1em; color: red; }
.cart,
.cart > a:hover {
  & b { margin: 0 }
}
@media print {
  .total { display: none; }
}
`,
    outline: [
      'object root 1',
      'key root.--gap 1',
      'object .cart, .cart > a:hover 2-5',
      'object .cart, .cart > a:hover.& b 4',
      'module media print 6-8',
      'object media print..total 7',
    ],
  },
};

export const entryLine = ({ kind, path, range: { start, end } }) =>
  `${kind} ${path.join('.')} ${start.line}${end.line > start.line ? `-${end.line}` : ''}`;
