// The keys of a base that the sandbox and the lab let a student switch.

import type { Setup } from "../engine/types";
import { t } from "../i18n";

export interface Setting {
  key: string;
  label: string;
  options: [value: string, text: string][];
  value: string;
}

const CLIENT_NAMES = ["A", "B", "C"];
export const MOST_CLIENTS = CLIENT_NAMES.length;

export function freeClientName({ clients }: Setup): string {
  return CLIENT_NAMES.find((name) => clients.every((client) => client.name !== name)) ?? "";
}

export function settingsOf({ language, base }: Pick<Setup, "language" | "base">): Setting[] {
  const setting = (key: string, label: string, usual: string, options: Setting["options"]): Setting => ({
    key,
    label,
    options,
    value: String(base[key] ?? usual),
  });
  if (language === "bsl") {
    return [
      setting("lock_mode", t("playground-lock-mode"), "managed", [
        ["managed", t("playground-managed")],
        ["automatic", t("playground-automatic")],
        ["mixed", t("playground-mixed")],
      ]),
      setting("dbms", t("playground-engine"), "mssql", [
        ["mssql", "MS SQL Server"],
        ["postgresql", "PostgreSQL"],
        ["file", t("playground-file-mode")],
      ]),
    ];
  }
  const levels = ["read uncommitted", "read committed", "repeatable read", "serializable"];
  return [
    setting("engine", t("playground-engine"), "innodb", [
      ["innodb", "InnoDB"],
      ["postgres", "PostgreSQL"],
    ]),
    setting(
      "isolation",
      t("playground-level"),
      base.engine === "postgres" ? "read committed" : "repeatable read",
      levels.map((level) => [level, level.replace(/^./, (letter) => letter.toUpperCase())]),
    ),
  ];
}
