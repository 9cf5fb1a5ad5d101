// An LALR(1) parser with a contextual lexer. PATTERNS and TABLE stand above.

const END = "$END";
const NOWHERE = {
  line: null, column: null, end_line: null, end_column: null, start_pos: null, end_pos: null,
};

export class ParseError extends SyntaxError {
  constructor(expected, { line, column }) {
    super(`${line}:${column}: expected ${expected.join(" or ")}`);
    this.line = line;
    this.column = column;
    this.expected = expected;
  }
}

/** The tree that `inigram tree --format json` prints. Positions count code points. */
export function parse(text) {
  const cursor = new Cursor(text.replace(/^\uFEFF/, ""));
  const states = [TABLE.initial];
  const items = [];
  for (;;) {
    const start = cursor.point();
    const [terminal, matched] = cursor.read(states.at(-1));
    if (TABLE.ignored.includes(terminal)) continue;
    let action;
    while ((action = TABLE.actions[states.at(-1)][terminal]) < 0) {
      const reduction = TABLE.reductions[~action];
      states.length -= reduction.size;
      const item = reduce(reduction, items.splice(items.length - reduction.size));
      if (terminal === END && reduction.origin === TABLE.start && states.length === 1) {
        return item.node;
      }
      items.push(item);
      states.push(TABLE.actions[states.at(-1)][reduction.origin]);
    }
    if (action === undefined) {
      const lexer = TABLE.lexers[states.at(-1)];
      throw new ParseError(lexer.filter((name) => !TABLE.ignored.includes(name)), start);
    }
    const span = [start, cursor.point()];
    items.push({ node: { terminal, text: matched, ...positions(span) }, span });
    states.push(action);
  }
}

// An item has a node, or the children of a rule that is inlined. Its span takes in the tokens
// that the tree leaves out.
function reduce({ origin, callback, children: kept, collapses }, parts) {
  const spans = parts.map((part) => part.span).filter(Boolean);
  const span = spans.length ? [spans[0][0], spans.at(-1)[1]] : null;
  let children = [];
  for (const index of kept) {
    const part = index === null ? { node: null } : parts[index];
    if (!part.inlined) children.push(part.node);
    else if (children.length) part.inlined.forEach((child) => children.push(child));
    else children = part.inlined; // Growing it in place keeps a long repeat linear.
  }
  if (origin.startsWith("_")) return { inlined: children, span };
  if (!collapses || children.length !== 1) {
    return { node: { rule: callback, ...positions(span), children }, span };
  }
  const [node] = children;
  if (node?.rule && node.line === null) Object.assign(node, positions(span));
  return { node, span: node?.terminal ? spanOf(node) : node && span };
}

function positions(span) {
  if (!span) return NOWHERE;
  const [start, end] = span;
  return {
    line: start.line, column: start.column, end_line: end.line, end_column: end.column,
    start_pos: start.pos, end_pos: end.pos,
  };
}

function spanOf(node) {
  return [
    { line: node.line, column: node.column, pos: node.start_pos },
    { line: node.end_line, column: node.end_column, pos: node.end_pos },
  ];
}

class Cursor {
  index = 0; // In UTF-16 units, unlike the others.
  pos = 0;
  line = 1;
  column = 1;

  constructor(text) {
    this.text = text;
  }

  point() {
    return { line: this.line, column: this.column, pos: this.pos };
  }

  /** The first of a state's terminals that matches here, and its text. None is `undefined`. */
  read(state) {
    if (this.index >= this.text.length) return [END, ""];
    for (const terminal of TABLE.lexers[state]) {
      const matched = match(terminal, this.text, this.index);
      if (matched === undefined) continue;
      this.pass(matched);
      const keywords = TABLE.keywords[state][terminal] ?? [];
      return [keywords.find((name) => match(name, matched, 0) === matched) ?? terminal, matched];
    }
    return [];
  }

  pass(matched) {
    for (const character of matched) {
      this.index += character.length;
      this.pos += 1;
      this.column += 1;
      if (character === "\n" || (character === "\r" && this.text[this.index] !== "\n")) {
        this.line += 1;
        this.column = 1;
      }
    }
  }
}

function match(terminal, text, index) {
  PATTERNS[terminal].lastIndex = index;
  return PATTERNS[terminal].exec(text)?.[0];
}
