import { groupBy } from '../collections.mjs';
import {
  annotation,
  isMethod,
  isMonitor,
  isRoutine,
  isType,
  isVariable,
  parseJava,
  Place,
  SourceText,
} from './syntax.mjs';

const ACQUIRES_OR_ASSERTS_LOCK = /\b(lock|tryLock|lockInterruptibly|holdsLock|isHeldByCurrentThread)\(/;

/** One file's fields and their uses. Where a name or a lock is in doubt, the answer is the one that gives no mutant. */
export class JavaFile {
  #usesByField;

  constructor(path, text) {
    this.source = new SourceText(path, text);
    this.unit = parseJava(this.source);
    this.places = new Place(this.unit).descendants();
    this.fields = this.places.map(({ node }) => node).filter((node) => node.kind === 'field');
    const uses = this.places.flatMap((place) => this.#useAt(place) ?? []);
    this.#usesByField = groupBy(uses, (use) => use.field);
  }

  textOf({ start, end }) {
    return this.source.text.slice(start, end);
  }

  /** A use is `{ field, owner, place, routine, isWrite }`. Uses in constructors and initializers are left out. */
  usesOf(field) {
    return this.#usesByField.get(field) ?? [];
  }

  usesWithin(span) {
    return this.fields.flatMap((field) => this.usesOf(field)).filter((use) => use.place.isWithin(span));
  }

  /** Whether an updater, a VarHandle or reflection may reach the field. */
  isNamedInString(field) {
    return this.source.text.includes(`"${field.name}"`);
  }

  monitorsAround(place) {
    return place.ancestors().filter(({ node }) => isMonitor(node));
  }

  /** The lock of a `synchronized` block or method, spelled so that equal locks of `owner` compare equal. */
  lockOf(monitor, owner) {
    const type = monitor.enclosing(isType).node;
    if (isMethod(monitor.node) && monitor.node.modifiers.has('static')) return `${type.name}.class`;
    const lock = isMethod(monitor.node) ? 'this' : this.textOf(monitor.node.lock);
    return lock === 'this' && type !== owner ? undefined : plainLockName(lock, owner);
  }

  /** Whether some caller reaches the place with no lock, supposing that the monitor `removed` is gone. */
  isReachedUnlocked(place, removed, visited = new Set()) {
    if (this.monitorsAround(place).some((monitor) => monitor !== removed)) return false;
    const methods = place.ancestors().filter(({ node }) => isMethod(node));
    const mayHoldLock = ({ node }) => annotation(node, 'GuardedBy') || ACQUIRES_OR_ASSERTS_LOCK.test(this.textOf(node));
    if (methods.length === 0 || methods.some(mayHoldLock)) return false;

    const method = methods[0].node;
    if (method.kind !== 'method' || visited.has(method)) return false;
    if (!method.modifiers.has('private')) return true;
    visited.add(method);
    return this.places
      .filter(({ node }) => node.kind === 'call' && node.name === method.name && node.args.length === method.arity)
      .some((call) => this.isReachedUnlocked(call, removed, visited));
  }

  /** The edit that drops a keyword from a declaration. */
  withoutModifier(declaration, keyword) {
    const header = this.textOf({ start: declaration.start, end: declaration.nameSpan.start });
    const { index, 0: word } = [...header.matchAll(new RegExp(`\\b${keyword}\\b[ \\t]*`, 'g'))].at(-1);
    return { start: declaration.start + index, end: declaration.start + index + word.length, text: '' };
  }

  /** The edit that leaves a `synchronized` block or method unlocked. */
  withoutMonitor({ node }) {
    if (isMethod(node)) return this.withoutModifier(node, 'synchronized');
    return { start: node.start, end: node.body.start, text: '' };
  }

  #useAt(place) {
    const { node, parent } = place;
    const owner = this.#typesThatMayDeclare(place).find((type) => type.fields.some(({ name }) => name === node.name));
    const routine = owner && place.enclosing(isRoutine);
    if (routine?.node.kind !== 'method' && routine?.node.kind !== 'lambda') return undefined;
    const field = owner.fields.find(({ name }) => name === node.name);
    const isWrite = ['assignment', 'increment'].includes(parent.node.kind) && parent.node.target === node;
    return { field, owner, place, routine, isWrite };
  }

  #typesThatMayDeclare(place) {
    const { kind, name, target } = place.node;
    if (kind !== 'name' && kind !== 'member') return [];
    const ancestors = place.ancestors();
    const types = ancestors.map(({ node }) => node).filter(isType);
    if (kind === 'name') {
      const isDeclaredBy = ({ children }) =>
        [...children.map((child) => child.node), ...children.flatMap((child) => child.node.variables ?? [])].some(
          (each) => isVariable(each) && each.name === name,
        );
      return ancestors.some(isDeclaredBy) ? [] : types;
    }
    if (target.kind === 'this' && target.qualifier === undefined) return types.slice(0, 1);
    const typeName = target.kind === 'this' ? target.qualifier : target.kind === 'name' && target.name;
    return types.filter((type) => type.name === typeName);
  }
}

/** `Owner.this` as `this`, and `this.lock` as `lock`. */
export function plainLockName(lock, owner) {
  return lock.replace(`${owner.name}.this`, 'this').replace(/^this\./, '');
}
