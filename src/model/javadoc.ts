/** Reads what a class's documentation says about the class itself. */

export type Property = 'immutable' | 'thread-safe';

const ADJECTIVES: Record<Property, string> = {
  immutable: 'immutable',
  'thread-safe':
    '(?:(?:multi-?)?thread[- ]?safe|safe (?:for (?:concurrent )?use|to use|to be used|to share) (?:by|from|between|across) (?:multiple |several |many )?(?:concurrent )?threads|safe for concurrent (?:use|access))',
};

/** Words that may stand between "is" and the property without weakening it. */
const FILLER = String.raw`(?:(?:an?|and|both|also|thus|therefore|hence|deeply|fully|completely|strictly|inherently|always|final|simple|serializable|stateless|value-based|immutable|thread[- ]?safe|(?:designed|intended|guaranteed|meant) to be),? )*`;
/** What follows the property limits it to some time or condition. */
const QUALIFIED = /^[^.;]{0,25}\b(?:if|only|once|after|when|unless|until|provided|as long as|except|apart from)\b/;

function sentencesOf(javadoc: string): string[] {
  return javadoc
    .replace(/^\s*(?:\/\*\*+|\/\/\/|\*+(?!\/))|\*+\/\s*$/gm, ' ')
    .replace(/<pre>[^]*?<\/pre>/gi, '. ')
    .replace(/^\s*@(?:implSpec|implNote|apiNote)\b/gm, '. ')
    .replace(/^\s*@\w+[^]*?(?=^\s*[@.]|$(?![^]))/gm, '. ')
    .replace(/\{@\w+\s+([^}]*)\}/g, '$1')
    .replace(/<\/?(?:p|li|h\d|br)\b[^>]*>|\n\s*\n/gi, '. ')
    .replace(/<[^>]*>|[`*_]/g, '')
    .replace(/\s+/g, ' ')
    .toLowerCase()
    .split(/[.;:!](?: |$)/)
    .map((sentence) => sentence.trim())
    .filter((sentence) => /\w/.test(sentence));
}

function subjectPattern(typeName: string): string {
  const name = typeName.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '.');
  const spelledOut = typeName
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N} ]/gu, '.');
  const lastWord = spelledOut.slice(spelledOut.lastIndexOf(' ') + 1);
  const named = `(?:${name}|${spelledOut})`;
  const self = `(?:this (?:\\w+ )?(?:class|type|object|implementation|record|interface|${lastWord})|the class|(?:the |an? |each |every |all )?(?:class )?${named}(?:e?s)?(?: class| objects?| instances?)?)`;
  const instances = `(?:(?:all |the |an |each |its |these )?(?:instances?|objects?|implementations)(?: of ${self})?)`;
  return `(?:^|, |\\b(?:that|because|since|as|and|so|note) )(?:${self}|${instances})`;
}

/** True if the text claims the property for the type, false if it denies it, undefined if it does neither. */
export function statesProperty(javadoc: string, typeName: string, property: Property): boolean | undefined {
  if (!(property === 'immutable' ? /immutable/i : /safe|synchronized/i).test(javadoc)) return undefined;
  const sentences = sentencesOf(javadoc);
  const adjective = ADJECTIVES[property];
  const subject = `(?:${subjectPattern(typeName)}|^(?:it|this|they))`;
  const denial = new RegExp(
    `(?:${subject} (?:(?:is|are) (?:\\w+ )?(?:not|neither|never)|isn't|aren't)|^not) (?:\\S+ ){0,4}?(?:${adjective}${property === 'immutable' ? '' : '|synchronized'})`,
    'u',
  );
  if (sentences.some((sentence) => denial.test(sentence))) return false;

  const statement = new RegExp(
    `${subjectPattern(typeName)}(?: (?:is|are) [\\w -]{1,30}?,? and(?: (?:is|are))?| (?:is|are|must be|represents|provides|implements)) ${FILLER}${adjective}\\b(.*)`,
    'u',
  );
  const bare = new RegExp(`^(?:(?:it|this) is |they are )?${FILLER}${adjective}(?:,? and [\\w-]+)?$()`, 'u');
  const opening = new RegExp(`^(?:this is |represents |the )?${FILLER}(?:[\\w-]+, )?${adjective}\\b(.*)`, 'u');
  const claims = sentences.some((sentence, index) => {
    const match = statement.exec(sentence) ?? bare.exec(sentence) ?? (index === 0 ? opening.exec(sentence) : null);
    return (
      match !== null &&
      !QUALIFIED.test(match[1] ?? '') &&
      !/^[\w -]{0,30}\b(?:builder|factory)\b/.test(property === 'immutable' ? (match[1] ?? '') : '')
    );
  });
  return claims || undefined;
}
