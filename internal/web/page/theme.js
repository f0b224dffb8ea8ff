// Light or dark: as the system has it, until the user says otherwise.

import { byId } from "./dom.js";

const KEY = "hedge.theme";

/** @param {() => void} changed @returns {() => void} switches to the other theme */
export function watchTheme(changed) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const dark = () => (localStorage.getItem(KEY) ?? (system.matches ? "dark" : "light")) === "dark";
  const apply = () => {
    document.documentElement.dataset.theme = dark() ? "dark" : "light";
    byId("theme").textContent = dark() ? "Light" : "Dark";
    changed();
  };
  system.addEventListener("change", apply);
  apply();
  return () => {
    if (dark() === system.matches) localStorage.setItem(KEY, dark() ? "light" : "dark");
    else localStorage.removeItem(KEY);
    apply();
  };
}
