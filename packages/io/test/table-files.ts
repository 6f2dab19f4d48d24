// Writes rows of cells, the first of them the header, in each form of table.
import { strToU8, zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import Papa from "papaparse";

const escape = (text) => text.replace(/[&<]/g, (c) => `&#${c.charCodeAt(0)};`);

/** A cell may also be `{ xml }`: its attributes and content as they are. */
function cellXml(cell, ref) {
  if (cell === null) return "";
  if (typeof cell === "number") return `<c r="${ref}"><v>${cell}</v></c>`;
  if (typeof cell === "boolean") return `<c r="${ref}" t="b"><v>${+cell}</v></c>`;
  if (cell instanceof Date) return `<c r="${ref}" s="1"><v>${+cell / 864e5 + 25569}</v></c>`;
  if (cell.xml) return `<c r="${ref}"${cell.xml}</c>`;
  return `<c r="${ref}" t="inlineStr"><is><t>${escape(cell)}</t></is></c>`;
}

function sheetXml(rows) {
  const lines = rows.map((row, i) => {
    const cells = row.map((cell, j) => cellXml(cell, `${String.fromCharCode(65 + j)}${i + 1}`));
    return `<row r="${i + 1}">${cells.join("")}</row>`;
  });
  return `<worksheet><sheetData>${lines.join("")}</sheetData></worksheet>`;
}

export function workbookOf(sheets, change = (xml) => xml) {
  const each = (write) => Object.keys(sheets).map(write).join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${type}/${kind}" Target="${target}"/>`;
  const links = each((_, k) => link(`r${k}`, "worksheet", `worksheets/sheet${k}.xml`));
  const list = each((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`);
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${list}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links}${link("s", "styles", "styles.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      Object.values(sheets).map((rows, k) => [`xl/worksheets/sheet${k}.xml`, sheetXml(rows)]),
    ),
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([n, xml]) => [n, strToU8(change(xml))])),
  );
}

function parquetOf([header, ...rows]) {
  const columnData = header.map((name, j) => {
    const data = rows.map((row) => row[j]);
    if (!data.some((cell) => typeof cell === "string")) return { name, data, type: "DOUBLE" };
    return { name, data: data.map((cell) => (cell === null ? null : `${cell}`)), type: "STRING" };
  });
  return new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 2 }));
}

const objectsOf = ([header, ...rows]) =>
  rows.map((row) =>
    Object.fromEntries(header.map((name, j) => [name, row[j]]).filter(([, cell]) => cell !== null)),
  );

export const FORMS = {
  csv: (rows) => Papa.unparse(rows),
  xlsx: (rows) => workbookOf({ Sheet1: rows }),
  parquet: parquetOf,
  json: (rows) => JSON.stringify(objectsOf(rows), null, 1),
  jsonl: (rows) =>
    objectsOf(rows)
      .map((each) => `${JSON.stringify(each)}\n`)
      .join(""),
};
