// Does with OpenSCD's library what an engineer does in its editor: imports an ICD into a station file as T1,
// subscribes it to a merging unit, and adds a report and a GOOSE block.
//
//   node configure.js STATION.scd DEVICE.icd BINDINGS.json OUTPUT.scd
//
// BINDINGS.json gives, for each intAddr, an smvID and an index among that stream's values.

import { readFileSync, writeFileSync } from "node:fs";
import { register } from "node:module";
import { JSDOM } from "jsdom";

const { window } = new JSDOM();
for (const name of ["document", "Node", "Element", "DOMParser", "XMLSerializer"]) globalThis[name] = window[name];
// It fetches its own tables by file: URL, which only a browser can do.
globalThis.fetch = async (url) => new Response(readFileSync(url));
register("./resolve.js", import.meta.url);
const scl = await import("@openenergytools/scl-lib");

const [stationPath, icdPath, bindingsPath, outputPath] = process.argv.slice(2);
const parse = (path) => new DOMParser().parseFromString(readFileSync(path, "utf8").trimStart(), "application/xml");

function apply(edits, what) {
  if ([edits].flat(Infinity).filter(Boolean).length === 0) throw new Error(`scl-lib refused to ${what}`);
  for (const edit of [edits].flat(Infinity)) {
    if (edit.parent) edit.parent.insertBefore(edit.node, edit.reference);
    else if (edit.node) edit.node.remove();
    else {
      for (const [name, value] of Object.entries(edit.attributes)) {
        if (value === null) edit.element.removeAttribute(name);
        else edit.element.setAttribute(name, value);
      }
    }
  }
}

const station = parse(stationPath);
const ied = parse(icdPath).querySelector("IED");
apply(scl.updateIED({ element: ied, attributes: { name: "T1" } }), "rename the IED");
apply(scl.insertIed(station.documentElement, ied), "import the IED");

const connections = Object.entries(JSON.parse(readFileSync(bindingsPath, "utf8"))).map(([intAddr, [smvID, index]]) => {
  const controlBlock = station.querySelector(`SampledValueControl[smvID="${smvID}"]`);
  const dataSet = controlBlock.parentElement.querySelector(`DataSet[name="${controlBlock.getAttribute("datSet")}"]`);
  const fcda = dataSet.querySelectorAll('FCDA[daName="instMag.i"]')[index];
  return { sink: ied.querySelector(`ExtRef[intAddr="${intAddr}"]`), source: { fcda, controlBlock } };
});
apply(scl.subscribe(connections), "subscribe");

const ln0 = ied.querySelector("LN0");
apply(scl.createDataSet(ln0, { attributes: { name: "Added" } }), "add a data set");
const member = station.createElementNS(ln0.namespaceURI, "FCDA");
const names = { ldInst: "PROT", lnClass: "PDIF", lnInst: "1", doName: "Op", daName: "general", fc: "ST" };
for (const [name, value] of Object.entries(names)) member.setAttribute(name, value);
ln0.querySelector('DataSet[name="Added"]').append(member);
apply(scl.createReportControl(ln0, { rpt: { name: "AddedReport", datSet: "Added" } }), "add a report");
apply(scl.createGSEControl(ln0, { gseControl: { name: "AddedGoose", datSet: "Added" } }), "add a GOOSE block");

writeFileSync(outputPath, new XMLSerializer().serializeToString(station));
