/** What `require` gives for an entry: the function itself, which is also its own `default`. */
export function forRequire<Entry extends object>(entry: Entry): Entry & { default: Entry } {
  return Object.assign(entry, { default: entry });
}
