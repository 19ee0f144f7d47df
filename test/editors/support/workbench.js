import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, vi } from 'vitest';
import { descendantsOf } from '../../support/processes.js';

const SCREENSHOTS = fileURLToPath(new URL('../../../client-extension/dist/screenshots', import.meta.url));

const plain = (text) => text.replace(/\s+/g, ' ').trim();

/** What a user does and sees in a VS Code window. */
export class Workbench {
  constructor(page, serverPid) {
    this.page = page;
    this.serverPid = serverPid;
    this.statusItem = page.locator('[id="lsap.lsap.status"]');
    this.picker = page.locator('.quick-input-widget');
    this.report = page.frameLocator('iframe.webview').frameLocator('#active-frame');
    this.editor = page.locator('.editor-group-container').first();
  }

  screenshot(name) {
    return this.page.screenshot({ path: `${SCREENSHOTS}/${name.replace(/\W+/g, '-')}.png` });
  }

  async trust() {
    await this.run('Workspaces: Manage Workspace Trust');
    await this.page
      .getByRole('button', { name: /^Trust\b/ })
      .first()
      .click();
    await this.page.locator('.workspace-trust-editor.trusted').waitFor();
    await this.run('View: Close Editor');
  }

  async status() {
    return plain(await this.statusItem.innerText());
  }

  /** Types into the open quick pick, and takes the entry with this label. */
  async pick(typed, label = typed, options = {}) {
    await this.picker.locator('input').fill(typed, options);
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    await this.picker.locator('.monaco-list-row', { has: name }).first().click(options);
  }

  /** The palette closes if a loading view takes the focus, and lists only the commands that there were when it opened. */
  pickFromPalette(typed, label) {
    const openAndPick = async () => {
      if (await this.picker.isVisible()) await this.page.keyboard.press('Escape');
      await this.page.keyboard.press('F1');
      await this.pick(typed, label, { timeout: 10_000 });
    };
    return vi.waitFor(openAndPick, { timeout: 45_000 });
  }

  run(command) {
    return this.pickFromPalette(`>${command}`, command);
  }

  /** Opens a file in the first column, with the cursor at a 1-based place. */
  async goTo(file, line = 1, column = 1) {
    await this.page.keyboard.press('Escape');
    await this.page.keyboard.press('Control+1');
    await this.pickFromPalette(`${file}:${line}:${column}`, file);
    await expect.poll(() => this.cursor()).toBe(`${file}:${line}:${column}`);
  }

  /** As `cart.ts:3:1`. */
  async cursor() {
    const [file] = await this.page.locator('.editor-group-container.active .tab.active .label-name').allInnerTexts();
    const [place = ''] = await this.page.locator('[id="status.editor.selection"]').allInnerTexts();
    return [file, ...(place.match(/\d+/g) ?? []).slice(0, 2)].join(':');
  }

  async code() {
    return plain(await this.editor.locator('.view-lines').first().innerText());
  }

  /** Waits for the report with this heading, and gives all its text. */
  async reportOn(heading) {
    await this.report.locator('h1', { hasText: heading }).waitFor();
    return plain(await this.report.locator('main').innerText());
  }

  /** Where the report's links lead. */
  links() {
    return this.report.locator('main a').evaluateAll((anchors) => anchors.map(({ title }) => title));
  }

  /** The text of the hover at the cursor. It asks again until there is one, as providers may still be loading. */
  async hover() {
    const hover = this.page.locator('.monaco-hover:visible .hover-row');
    const ask = async () => {
      await this.page.keyboard.press('Escape');
      await this.run('Show or Focus Hover');
      await hover.first().waitFor({ timeout: 3000 });
      return plain((await hover.allInnerTexts()).join(' '));
    };
    let text;
    await expect.poll(async () => (text = await ask())).toMatch(/^(?!.*loading\.\.\.).+/i);
    return text;
  }

  /** The messages in the Problems view about one file. */
  async problems(file) {
    const rows = await this.page
      .locator('.markers-panel .monaco-list-row')
      .evaluateAll((all) =>
        all.toSorted((a, b) => a.dataset.index - b.dataset.index).map((row) => [row.ariaLevel, row.innerText]),
      );
    let current;
    return rows.flatMap(([level, text]) => {
      if (level === '1') current = text;
      return level === '2' && current.startsWith(file) ? [plain(text)] : [];
    });
  }

  /** The window's processes whose command line matches. */
  processes(pattern) {
    const own = descendantsOf(this.serverPid).join();
    const rows = execFileSync('ps', ['-ww', '-o', 'pid=,args=', '-p', own], { encoding: 'utf8' }).split('\n');
    return rows.filter((row) => pattern.test(row)).map((row) => parseInt(row));
  }
}
