import assert from "node:assert/strict";
import PDFDocument from "pdfkit";
import { fluent } from "stepchain";

// A font is chosen before any text. The position can be read at every step.
const pdf = fluent(() => new PDFDocument(), "font (text | moveDown)+ end", {
  properties: ["x", "y"],
});

const doc = pdf().font("Helvetica").text("Title");
const plain = new PDFDocument().font("Helvetica").text("Title");
assert.equal(doc.y, plain.y);
assert.equal(
  doc.moveDown().text("Body", doc.x, doc.y + 10).y,
  plain.moveDown().text("Body", plain.x, plain.y + 10).y,
);
assert(doc.y > new PDFDocument().y);

// @ts-expect-error: Cannot assign to 'y' because it is a read-only property
assert.throws(() => (doc.y = 0), TypeError);
doc.end();
