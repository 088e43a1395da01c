// scl-lib is built for bundlers, and leaves the extension off some of its own imports.
export function resolve(specifier, context, next) {
  const bare = specifier.startsWith(".") && !specifier.endsWith(".js");
  return next(bare ? `${specifier}.js` : specifier, context);
}
