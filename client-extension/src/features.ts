import * as vscode from 'vscode';
import * as lsp from 'vscode-languageclient/node';
import { selectorOf } from './languages.js';
import { othersDiagnostics } from './providers/diagnostics.js';
import { askOthers, isOwnCall } from './providers/own-calls.js';
import type { Providers } from './providers/providers.js';

/**
 * The features that the proxy can answer from syntax. Others, such as formatting, would compete with other extensions.
 */
const syntaxFeatures = (client: lsp.LanguageClient) => [
  client.getFeature(lsp.HoverRequest.method),
  client.getFeature(lsp.DefinitionRequest.method),
  client.getFeature(lsp.ReferencesRequest.method),
  client.getFeature(lsp.ImplementationRequest.method),
  client.getFeature(lsp.DocumentSymbolRequest.method),
  client.getFeature(lsp.DocumentHighlightRequest.method),
  client.getFeature(lsp.FoldingRangeRequest.method),
  client.getFeature(lsp.SelectionRangeRequest.method),
];

/**
 * Offers VS Code the proxy's standard features, only where nothing else gives them. The client itself registers for
 * the languages of configured servers; this adds syntax for the unserved ones, and the hierarchies for all.
 */
export class Features implements vscode.Disposable {
  private readonly syntaxErrors = vscode.languages.createDiagnosticCollection('lsap-syntax');
  private readonly published = new Map<string, vscode.Diagnostic[]>();
  private readonly listener = vscode.languages.onDidChangeDiagnostics(({ uris }) =>
    uris.forEach((uri) => this.show(uri)),
  );

  constructor(private readonly providers: Providers) {}

  readonly middleware: lsp.Middleware = {
    provideDefinition: (document, position, token, next) =>
      isOwnCall('definition', document.uri, position) ? null : next(document, position, token),
    provideHover: async (document, position, token, next) => {
      if (!this.providers.of(document)) return next(document, position, token);
      if (isOwnCall('hover', document.uri, position)) return null;
      // An extension may give hovers though it resolves no names.
      const { items } = await askOthers('hover', document.uri, position);
      return items.length > 0 ? null : next(document, position, token);
    },
    prepareCallHierarchy: (document, position, token, next) =>
      isOwnCall('calls', document.uri, position) || document.uri.scheme !== 'file'
        ? null
        : next(document, position, token),
    prepareTypeHierarchy: (document, position, token, next) =>
      isOwnCall('types', document.uri, position) || document.uri.scheme !== 'file'
        ? null
        : next(document, position, token),
    provideWorkspaceSymbols: async (query, token, next) =>
      (await next(query, token))?.filter(({ location }) => !this.providers.serve(location.uri)),
    handleDiagnostics: (uri, diagnostics, next) => {
      if (!this.providers.of(uri)) return next(uri, diagnostics);
      this.published.set(uri.toString(), diagnostics);
      this.show(uri);
    },
  };

  /** Call it again whenever a provider comes or goes. */
  registerSyntax(client: lsp.LanguageClient): void {
    for (const { family, state } of this.providers.all.filter(({ family }) => family.hasGrammar)) {
      const id = `syntax-${family.name}`;
      for (const feature of syntaxFeatures(client)) {
        feature.unregister(id);
        if (state === 'absent')
          feature.register({ id, registerOptions: { documentSelector: selectorOf(family.languageIds) } });
      }
    }
  }

  /** VS Code asks only the best match for a hierarchy, and a wildcard is the one selector that loses to all others. */
  registerHierarchies(client: lsp.LanguageClient): void {
    const fallback = { id: 'fallback', registerOptions: { documentSelector: [{ language: '*' }] } };
    client.getFeature(lsp.CallHierarchyPrepareRequest.method).register(fallback);
    client.getFeature(lsp.TypeHierarchyPrepareRequest.method).register(fallback);
  }

  dispose(): void {
    this.listener.dispose();
    this.syntaxErrors.dispose();
  }

  /**
   * Two parsers report one mistake at different places, so the proxy's errors are hidden if the file has any other
   * error.
   */
  private show(uri: vscode.Uri): void {
    const published = this.published.get(uri.toString());
    if (!published) return;
    if (published.length === 0) this.published.delete(uri.toString());
    const others = othersDiagnostics(uri).filter((one) => !this.syntaxErrors.get(uri)?.includes(one));
    const isHidden =
      this.providers.serve(uri) || others.some(({ severity }) => severity === vscode.DiagnosticSeverity.Error);
    const wanted = isHidden ? [] : published;
    const shown = this.syntaxErrors.get(uri) ?? [];
    // Setting a list announces a change, which leads back here.
    if (wanted.length !== shown.length || wanted.some((one, index) => one !== shown[index]))
      this.syntaxErrors.set(uri, wanted);
  }
}
