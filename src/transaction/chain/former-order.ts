/**
 * The order that `transaction` had before `rows`. A library's declaration files may still spell it
 * out in a `Step`, which is then read with each `was` as `is`.
 */
export interface OrderWithoutRows {
  order: "(updateTable (row column+)+)+ getTransaction";
  was: "row column+)";
  is: "row column+|rows)";
}
