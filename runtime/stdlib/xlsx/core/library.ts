import type * as SheetJs from "@e965/xlsx";
import { loadPackage } from "../../../host/pieces.ts";

/**
 * Makes blank workbooks, knows number formats, and reads other spreadsheet formats. For XLSX, its reader
 * misplaces rows and decodes text twice, and its writer drops fonts, colours and charts.
 */
export function library(): typeof SheetJs {
  return loadPackage("@e965/xlsx");
}
