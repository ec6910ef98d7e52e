/** A statement with `$1`, `$2` and so on, as `pg` takes it. */
export interface Query<Row> {
  readonly text: string;
  readonly values: unknown[];
  /** Never set. It only carries the type. */
  readonly row?: Row;
}

export interface Database {
  query(statement: { text: string; values: unknown[] }): Promise<{ rows: unknown[] }>;
}

export function query<Row>(text: string, values: unknown[]): Query<Row> {
  return { text, values };
}

export async function rowsOf<Row>(database: Database, statement: Query<Row>): Promise<Row[]> {
  return (await database.query(statement)).rows as Row[];
}
