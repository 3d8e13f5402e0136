// PHP for the editor, with Bitrix's names to complete.

import { type CompletionContext, type CompletionResult, ifNotIn } from "@codemirror/autocomplete";
import { php, phpLanguage } from "@codemirror/lang-php";
import { LanguageSupport } from "@codemirror/language";

const KEYWORDS = `try catch finally throw return function foreach continue break new use static null true false
  Application Throwable Exception RuntimeException SqlQueryException TransactionException`.split(/\s+/);
const METHODS = `getConnection startTransaction commitTransaction rollbackTransaction query queryExecute queryScalar
  getAffectedRowsCount fetch fetchAll add update delete getList getById isSuccess getErrorMessages getId getMessage
  getPrevious`.split(/\s+/);

function complete(context: CompletionContext): CompletionResult | null {
  const typed = context.matchBefore(/\$?\w+/);
  if (!typed || (!context.explicit && typed.text.length < 2)) return null;
  const isMember = /->|::/.test(context.state.sliceDoc(typed.from - 2, typed.from));
  const code = context.state.sliceDoc(0, typed.from) + context.state.sliceDoc(context.pos);
  const labels = isMember ? METHODS : [...new Set([...KEYWORDS, ...(code.match(/\$\w+/g) ?? [])])];
  // After a whole word, Enter must begin a new line and not pick a longer word.
  if (!context.explicit && labels.includes(typed.text)) return null;
  return { from: typed.from, options: labels.map((label) => ({ label })) };
}

/** A client's script may leave out the opening tag. */
export function support(text: string): LanguageSupport {
  const { language } = php({ plain: !text.includes("<?"), baseLanguage: null });
  const autocomplete = ifNotIn(["String", "LineComment", "BlockComment"], complete);
  return new LanguageSupport(language, phpLanguage.data.of({ autocomplete }));
}
