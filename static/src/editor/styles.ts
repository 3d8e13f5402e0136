// CodeMirror writes its rules into a <style> tag, which the Content-Security-Policy forbids. This gives
// them to the document as an adopted sheet instead, in a layer, so that the site's own rules win.

import { StyleModule } from "style-mod";

export function adoptEditorStyles(): void {
  const sheet = new CSSStyleSheet();
  const mounted = new Set<StyleModule>();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  StyleModule.mount = (_root, modules) => {
    const wanted = [modules].flat();
    if (wanted.every((module) => mounted.has(module))) return;
    // Later modules take precedence, so those of this editor keep its order.
    for (const module of wanted) {
      mounted.delete(module);
      mounted.add(module);
    }
    sheet.replaceSync(`@layer editor { ${[...mounted].map((module) => module.getRules()).join("\n")} }`);
  };
}
