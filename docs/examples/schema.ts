export interface Schema {
  table1: { id: number; c1: number; c2: number };
  table2: { id: number; c3: string };
}
