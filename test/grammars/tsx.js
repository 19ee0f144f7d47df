export default {
  project: `
    //- button.tsx
    export interface Props { label: string }
    /** A button. */
    export const Button = (props: Props) => <button title="Button">{props.label} Button</button>;
    export const button = 1;
    export class Panel extends Component<Props> {}
    //- page.tsx
    import { Button, Panel } from './button';
    export function Page() {
      return <div><Button label="a" /><Button label="b"></Button></div>;
    }
    const Other = ({ Button }) => <Button />;
    class Wide extends Panel {}
    test('renders', () => {});
  `,
  outlines: {
    'button.tsx': ['interface Props', 'property Props.label', 'function Button', 'constant button', 'class Panel'],
  },
  declarations: {
    'button.tsx:Button': {
      code: 'export const Button = (props: Props) => <button title="Button">{props.label} Button</button>;',
      signature: 'export const Button = (props: Props)',
      documentation: 'A button.',
    },
  },
  references: {
    'across files': [
      'button.tsx:Button',
      ['button.tsx:3 declaration', 'page.tsx:1 import', 'page.tsx:3 call', 'page.tsx:3 call', 'page.tsx:3 read'],
    ],
    shadowing: ['page.tsx:Other@Button', ['page.tsx:5 declaration', 'page.tsx:5 call']],
    'comments and strings': ['button.tsx:button', ['button.tsx:4 declaration']],
  },
  calls: { 'button.tsx:Button': { callers: ['page.tsx Page'], callees: [] } },
  implementations: { Panel: ['page.tsx Wide'] },
  tests: { 'page.tsx': ['renders'] },
};
