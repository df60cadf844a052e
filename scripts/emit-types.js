// Writes the API's declarations to dist/types. tsc would add one for every internal module too.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const root = fileURLToPath(new URL('..', import.meta.url));
const entry = path.join(root, 'src/index.ts');
const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile);
const program = ts.createProgram([entry], {
  ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  noEmit: false,
  // `npm run lint` does the checking.
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
  outDir: path.join(root, 'dist/types'),
});

// The set grows as each declaration file names others.
const needed = new Set([entry]);
for (const file of needed) {
  const { diagnostics } = program.emit(program.getSourceFile(file), (output, text) => {
    ts.sys.writeFile(output, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('.')) needed.add(path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.ts')));
    }
  });
  if (diagnostics.length > 0) {
    console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
    process.exitCode = 1;
  }
}
