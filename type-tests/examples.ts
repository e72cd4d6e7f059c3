import { fluent } from "stepchain";

export interface Receipt {
  id: number;
}

export declare class Email {
  private draft: string;
  size: number;
  from(address: string): this;
  to(address: string): this;
  subject(text: string, urgent?: boolean): this;
  send(): Receipt;
  unnamed(): this;
}
export const email = fluent(Email, "from to+ subject? send");

export declare class Query {
  constructor(table: string, schema?: string);
  distinct(): this;
  where(sql: string): this;
  limit(count: number): this;
  run(): string[];
  clone(): Query;
}
export const query = fluent(Query, "distinct? where* limit? run");

export declare class Letters {
  a(): this;
  b(): this;
  c(): this;
  d(): this;
  end(): "done";
}
