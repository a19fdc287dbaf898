import type { CallExpression, Node } from "oxc-parser";
import type { Draft } from "./draft.ts";
import { isDydExport, type Names } from "./names.ts";
import type { Problem } from "./problem.ts";
import type { Binding } from "./scope.ts";
import { literalText, memberName, unwrap } from "./tree.ts";

/** Something that may hold `write`: a variable, or the page's own parameter. */
type Holder = Binding | "write";

/** Methods that call their first argument with data, which `write` would take for its format. */
const CALLS_WITH_DATA = new Set("forEach map flatMap filter find some every reduce then catch".split(" "));
const FIX = 'Pass values as arguments, as in write("<b>%s</b>", name), or wrap markup that you trust in raw(…).';

/**
 * A format is trusted markup, so it must be a literal or `raw(…)`. Follows `write` through variables, `bind`, and the
 * parameters of the page's own functions; not into objects or other modules.
 */
export function checkWriteFormats(draft: Draft, names: Names, flows: readonly Node[]): Problem[] {
  const holders = findHolders(names, flows);
  const isWrite = (node: Node | undefined): boolean =>
    !!node && holdersIn(node, names).some((each) => holders.has(each));
  const problems: Problem[] = [];
  const report = (node: Node, message: string): void => {
    problems.push({ offset: draft.code.locate(node.start).offset, code: "DYD_WRITE_FORMAT", message });
  };
  const check = (format: Node | null | undefined, call: Node): void => {
    if (format && isTrusted(format, names)) return;
    report(format ?? call, `The format of write must be a plain string literal, since it is not escaped. ${FIX}`);
  };

  for (const node of flows) {
    if (node.type === "TaggedTemplateExpression" && isWrite(node.tag))
      report(node, `write is not a template tag. ${FIX}`);
    if (node.type !== "CallExpression") continue;
    const callee = unwrap(node.callee);
    const [first, second] = node.arguments;
    if (isWrite(callee)) check(first, node);
    if (callee.type !== "MemberExpression") continue;
    const method = memberName(callee) ?? "";
    if (isWrite(callee.object)) {
      if (method === "call" || (method === "bind" && second)) check(second, node);
      if (method === "apply") check(second?.type === "ArrayExpression" ? second.elements[0] : undefined, node);
    } else if (first && CALLS_WITH_DATA.has(method) && isWrite(first)) {
      report(
        first,
        `${method} would pass data to write as its format. Write ${method}((value) => write("%v", value)).`,
      );
    }
  }
  return problems;
}

function isTrusted(format: Node, names: Names): boolean {
  const node = unwrap(format);
  return literalText(node) !== undefined || (node.type === "CallExpression" && isDydExport(names, node.callee, "raw"));
}

/** Everything that `write` reaches, whatever order the code runs in. */
function findHolders(names: Names, flows: readonly Node[]): Set<Holder> {
  const targets = new Map<Holder, Binding[]>();
  const connect = (target: Node | undefined, value: Node | null): void => {
    const id = target?.type === "AssignmentPattern" ? target.left : target;
    const binding = id && (names.bindings.get(id) ?? names.references.get(id)?.binding);
    if (!binding || !value) return;
    for (const holder of holdersIn(value, names)) {
      const known = targets.get(holder);
      if (known) known.push(binding);
      else targets.set(holder, [binding]);
    }
  };
  for (const node of flows) {
    if (node.type === "VariableDeclarator") connect(node.id, node.init);
    else if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern") connect(node.left, node.right);
    else if (node.type === "CallExpression") {
      const parameters = parametersOf(node, names);
      for (const [index, argument] of node.arguments.entries()) connect(parameters[index], argument);
    }
  }
  const holders = new Set<Holder>(["write"]);
  for (const holder of holders) for (const target of targets.get(holder) ?? []) holders.add(target);
  return holders;
}

/** The variables whose value an expression may give. */
function holdersIn(expression: Node, names: Names): Holder[] {
  const node = unwrap(expression);
  const within = (...children: Node[]): Holder[] => children.flatMap((child) => holdersIn(child, names));
  if (node.type === "ConditionalExpression") return within(node.consequent, node.alternate);
  if (node.type === "LogicalExpression") return within(node.left, node.right);
  if (node.type === "SequenceExpression") return within(...node.expressions.slice(-1));
  if (node.type === "CallExpression" && node.callee.type === "MemberExpression") {
    return memberName(node.callee) === "bind" && node.arguments.length < 2 ? within(node.callee.object) : [];
  }
  const reference = names.references.get(node);
  if (reference?.binding) return [reference.binding];
  return reference?.name === "write" ? ["write"] : [];
}

/** The parameters of the function that is called, if the page defines it. */
function parametersOf(call: CallExpression, names: Names): readonly Node[] {
  let callee = unwrap(call.callee);
  const binding = names.references.get(callee)?.binding;
  if (binding && "id" in binding.declaration && binding.declaration.id === binding.id) {
    const { declaration } = binding;
    callee = declaration.type === "VariableDeclarator" && declaration.init ? unwrap(declaration.init) : declaration;
  }
  return "async" in callee ? callee.params : [];
}
