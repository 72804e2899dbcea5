import type { Api, UntypedApi } from "./core/api.js";

/**
 * Give it the generated types once, and every composable is checked against them:
 *
 * ```ts
 * declare module "@patchbay/vue" {
 *   interface Register {
 *     namespaces: Namespaces;
 *   }
 * }
 * ```
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Register {}

type Registered = Register extends { namespaces: infer Namespaces }
  ? Namespaces
  : Record<string, UntypedApi>;

export type NamespaceName = Extract<keyof Registered, string>;

/** `/`, if the app has it. */
export type RootName = Extract<"/", NamespaceName>;

export type ApiOf<Namespace extends string = "/"> = Namespace extends keyof Registered
  ? Extract<Registered[Namespace], Api>
  : UntypedApi;
