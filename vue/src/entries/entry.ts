import type { Fields } from "../core/values.js";

/** One line of nuxt-socket-io's language: `pre] event + message --> target [post`. */
export interface Entry {
  pre?: string;
  /** What is left of the arrow. */
  name: string;
  message?: string;
  /** What is right of the arrow. */
  target?: string;
  post?: string;
}

export function parseEntry(text: string, arrow: "-->" | "<--"): Entry {
  const word = String.raw`\s*((?:(?!-->|<--)[^\s[\]+])+)\s*`;
  const pattern = `^(?:${word}\\])?${word}(?:\\+${word})?(?:${arrow}${word})?(?:\\[${word})?$`;
  const [, pre, name, message, target, post] = new RegExp(pattern).exec(text) ?? [];
  if (!name) {
    const form = arrow === "-->" ? "event + message --> property" : "event <-- property";
    throw new Error(`The entry '${text}' is not of the form 'pre] ${form} [post'.`);
  }
  return { pre, name, message, target, post };
}

/** A path's steps are parted by dots or slashes. */
export function readPath(root: object, path: string): unknown {
  return path.split(/[./]/).reduce<unknown>((at, step) => (at as Fields | undefined)?.[step], root);
}

/** Gives the function that sets the property. It must exist, or it would not be reactive. */
export function setterOf(root: object, path: string): (value: unknown) => void {
  const [, parentPath, key = path] = /^(.*)[./](.*)$/.exec(path) ?? [];
  const parent = () => (parentPath ? readPath(root, parentPath) : root) as Fields | undefined;
  if (!(key in (parent() ?? {}))) {
    throw new Error(`An entry names the property '${path}', which does not exist.`);
  }
  return (value) => {
    (parent() as Fields)[key] = value;
  };
}

export type Hook = (...args: unknown[]) => unknown;

export function hookOf(context: object, name: string | undefined): Hook | undefined {
  const hook = name === undefined ? undefined : readPath(context, name);
  if (name !== undefined && typeof hook !== "function") {
    throw new Error(`An entry names the hook '${name}', which is not a method.`);
  }
  return (hook as Hook | undefined)?.bind(context);
}
