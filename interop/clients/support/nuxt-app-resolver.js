/** A module hook that does what Nuxt's bundler would: gives the alias `#app` a meaning. */
export function resolve(specifier, context, nextResolve) {
  const target = specifier === "#app" ? new URL("nuxt-app.js", import.meta.url).href : specifier;
  return nextResolve(target, context);
}
