// What the servers of one language have in common.

export const JAVASCRIPT_IDS = ['typescript', 'typescriptreact', 'javascript', 'javascriptreact'];
export const PYTHON_MARKERS = ['pyproject.toml', 'setup.py', 'setup.cfg', 'requirements.txt'];
export const JVM_MARKERS = ['settings.gradle', 'settings.gradle.kts', 'build.gradle', 'build.gradle.kts', 'pom.xml'];

export const typescript = {
  languageIds: JAVASCRIPT_IDS,
  rootMarkers: ['tsconfig.json', 'jsconfig.json', 'package.json'],
  projectFiles: ['tsconfig.json', 'jsconfig.json'],
};
