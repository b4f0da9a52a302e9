/** Recognises a library's object by members that, together, only it has. */
export function has<T>(value: unknown, ...members: (keyof T & string)[]): value is T {
  return members.every((member) => member in Object(value));
}
