// The page is made of elements and text nodes only. Nothing is ever read as HTML.

export type Child = Node | string | null | false;

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className !== "") made.className = className;
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: readonly Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

export function button(className: string, act: () => void, ...children: Child[]): HTMLElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", act);
  return made;
}

/** A message, with what it has in backticks as code. */
export function prose(message: string): Child[] {
  return message
    .split(/`(.+?)`/)
    .map((part, i) => (i % 2 === 0 ? part : element("code", "", part)));
}
