import { classMembers, expectString, nativeFunction, nativeModule } from "../../values/index.ts";
import { createDocument, openDocument, XlsxDocument } from "./document.ts";
import { XlsxSheet } from "./sheet.ts";

export const xlsxModule = nativeModule("xlsx", {
  ...classMembers(XlsxDocument, XlsxSheet),
  open: nativeFunction("xlsx.open", 1, 1, ([path]) => openDocument(expectString(path, "xlsx.open"))),
  create: nativeFunction("xlsx.create", 1, 1, ([path]) => createDocument(expectString(path, "xlsx.create"))),
});
