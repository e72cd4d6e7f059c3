// This file does not compile, on purpose. tour.ts prints its errors.
import { type Driver, transaction } from "stepchain/transaction";
import type { Schema } from "./schema.js";

declare const driver: Driver;

transaction<Schema>(driver).updateTable("table1").updateTable("table2");

transaction<Schema>(driver).updateTable("table1").row(12).row(45);
