import type { CompilationUnit, Mentions } from '../syntax/tree.js';
import type { Environment } from './environment.js';
import { TypeSymbol } from './type-symbol.js';

/** The linted file and whatever it looks up. Built anew for each file, so that no file's findings depend on another's. */
export class Program {
  readonly #types = new Map<CompilationUnit, readonly TypeSymbol[]>();
  readonly #unitsByPath = new Map<string, CompilationUnit>();
  readonly #packages = new Map<string, Map<string, TypeSymbol | undefined>>();

  constructor(
    readonly unit: CompilationUnit,
    readonly environment: Environment,
  ) {}

  topLevelTypes(unit: CompilationUnit): readonly TypeSymbol[] {
    let types = this.#types.get(unit);
    if (!types) {
      types = unit.types.map((declaration) => new TypeSymbol(this, unit, declaration));
      this.#types.set(unit, types);
    }
    return types;
  }

  findType(packageName: string, name: string): TypeSymbol | undefined {
    const found = this.#packages.get(packageName) ?? new Map<string, TypeSymbol | undefined>();
    if (found.size === 0) this.#packages.set(packageName, found);
    if (!found.has(name)) found.set(name, this.#load(packageName, name));
    return found.get(name);
  }

  /** The lookup may parse a file again after dropping it from its cache; one file must stay one set of symbols. */
  pinned(unit: CompilationUnit): CompilationUnit {
    const known = this.#unitsByPath.get(unit.source.path) ?? unit;
    this.#unitsByPath.set(unit.source.path, known);
    return known;
  }

  /**
   * The gate in front of the parser: whether code with these mentions is worth reading.
   * `--parse-all` opens every gate, so a gate may save work but must never decide a finding.
   */
  mayMatter(code: { readonly mentions: Mentions }, test: (mentions: Mentions) => boolean): boolean {
    return this.environment.parseAll || test(code.mentions);
  }

  #load(packageName: string, name: string): TypeSymbol | undefined {
    const isHere = this.unit.packageName === packageName && this.unit.types.some((type) => type.name === name);
    const unit = isHere ? this.unit : this.environment.lookup(packageName, name);
    return unit && this.topLevelTypes(this.pinned(unit)).find((type) => type.declaration.name === name);
  }
}
