const LETTERS = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"];
/** A name that is not a member's. */
const NAME = /(?<![\w.@])[a-zA-Z]\w*/g;

/**
 * Gives one letter to each parameter and variable of the functions in some minified WGSL. `kept` holds the names that
 * other text may use, such as that which a template puts in.
 */
export function shortenLocals(text, kept) {
  return text
    .split(/(?=\bfn )/)
    .map((part) => shortenIn(part, kept))
    .join("");
}

/** A part begins with a function, and may go on after its end. */
function shortenIn(part, kept) {
  const end = part.startsWith("fn ") ? endOfBody(part) : 0;
  const code = part.slice(0, end);
  const used = new Set(code.match(NAME));
  const free = LETTERS.filter((letter) => !used.has(letter) && !kept.has(letter));
  const letters = new Map();
  for (const { 0: name, index } of code.matchAll(NAME)) {
    // Only where the first use declares it, as it could otherwise hide a function or a global of the same name.
    if (!used.delete(name) || name.length === 1 || kept.has(name) || free.length === 0) continue;
    const isDeclared = /\b(let|var) $/.test(code.slice(0, index)) || code[index + name.length] === ":";
    const statement = code.slice(index + name.length, code.indexOf(";", index));
    const isOwnSource = code[index + name.length] !== ":" && statement.match(NAME)?.includes(name);
    if (isDeclared && !isOwnSource && !code.includes(`${name}(`)) letters.set(name, free.shift());
  }
  return code.replace(NAME, (name) => letters.get(name) ?? name) + part.slice(end);
}

/** 0 if the body does not end in this text. */
function endOfBody(part) {
  let depth = 0;
  for (let i = 0; i < part.length; i++) {
    if (part[i] === "{") depth++;
    if (part[i] === "}" && --depth === 0) return i + 1;
  }
  return 0;
}
