import { classMembers, expectString, nativeFunction, nativeModule } from "../../values/index.ts";
import { XlsxSheet } from "./core/sheet.ts";
import { createDocument, openDocument, XlsxDocument } from "./document.ts";

export const xlsxModule = nativeModule("xlsx", {
  ...classMembers(XlsxDocument, XlsxSheet),
  open: nativeFunction("xlsx.open", 1, 1, ([path]) => openDocument(expectString(path, "xlsx.open"))),
  create: nativeFunction("xlsx.create", 1, 1, ([path]) => createDocument(expectString(path, "xlsx.create"))),
});
