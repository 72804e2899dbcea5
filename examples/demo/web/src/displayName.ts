const COLOURS = ["Amber", "Coral", "Indigo", "Jade", "Lilac", "Ochre", "Plum", "Slate", "Teal"];
const ANIMALS = ["Badger", "Falcon", "Gecko", "Heron", "Lynx", "Marten", "Otter", "Puffin", "Yak"];
const STORAGE_KEY = "patchbay-demo-name";

function pick(words: string[]): string {
  return words[Math.floor(Math.random() * words.length)] ?? "";
}

// Session storage belongs to one tab, so each tab is its own user and stays so across a reload.
function nameOfThisTab(): string {
  const name = sessionStorage.getItem(STORAGE_KEY) ?? `${pick(COLOURS)} ${pick(ANIMALS)}`;
  sessionStorage.setItem(STORAGE_KEY, name);
  return name;
}

export const displayName = new URLSearchParams(location.search).get("name") ?? nameOfThisTab();
