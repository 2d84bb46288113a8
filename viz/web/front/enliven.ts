// Gives life to a report's markup, on its own page or in the workbench.

import { CaseData, CaseOpener, Cases } from "./cases";
import { dataOf } from "./dom";
import { enlivenModels } from "./model_view";
import { enlivenPart, PlaceOpener } from "./part_view";
import { enlivenPhoto } from "./photo";
import { enlivenPlots } from "./plot";

/** What only the report's surroundings can do. */
export interface Host {
  openCase?: CaseOpener;
  askForChips?: () => void;
  openPlace?: PlaceOpener;
  /** It takes a photograph's placement, as the attribute data-placement holds it. */
  savePage?: (placement: string) => void;
}

/** The markup must be in the document already. */
export function enliven(report: HTMLElement, host: Host): void {
  const data = dataOf(report, "cases") as CaseData | null;
  const cases = data ? new Cases(data, host.openCase) : undefined;
  enlivenPlots(report, cases);
  for (const table of report.querySelectorAll(".case-table")) cases?.fillTable(table);
  for (const models of report.querySelectorAll<HTMLElement>(".models")) {
    if (models.classList.contains("part")) enlivenPart(models, host.openPlace);
    else enlivenModels(models, host.askForChips);
  }
  for (const overlay of report.querySelectorAll<HTMLElement>(".overlay")) enlivenPhoto(overlay, host.savePage);
}

/** A whole page as a file, with a photograph's placement written into it. */
export function pageWithPlacement(page: Document, placement: string): string {
  page.querySelector(".overlay")?.setAttribute("data-placement", placement);
  return `<!DOCTYPE html>\n${page.documentElement.outerHTML}\n`;
}
