import type { Node } from "oxc-parser";

/** TypeScript keeps the names of values and of types apart. */
export type Space = "value" | "type";

/** One declared name. */
export interface Binding {
  /** The identifier that declares it. */
  id: Node;
  declaration: Node;
}

/** The names declared in a module, function, block or type. */
export class Scope {
  readonly parent: Scope | undefined;
  /** The scope that a `var` here belongs to. */
  readonly functionScope: Scope;
  readonly names: Record<Space, Map<string, Binding> | undefined> = { value: undefined, type: undefined };

  constructor(parent?: Scope, isFunction = false) {
    this.parent = parent;
    this.functionScope = parent && !isFunction ? parent.functionScope : this;
  }

  /** A name that is declared twice, as `var` allows, stays one binding. */
  declare(id: Node & { name: string }, declaration: Node, spaces: readonly Space[]): Binding {
    const binding = this.names[spaces[0] ?? "value"]?.get(id.name) ?? { id, declaration };
    for (const space of spaces) {
      this.names[space] ??= new Map();
      this.names[space].set(id.name, binding);
    }
    return binding;
  }

  find(name: string, space: Space): Binding | undefined {
    return this.names[space]?.get(name) ?? this.parent?.find(name, space);
  }
}
