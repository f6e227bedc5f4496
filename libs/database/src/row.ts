import { Column, PrimaryColumn } from 'typeorm';
import { v7 } from 'uuid';

/** Ids are UUIDs that sort by time, so the newest row has the greatest. */
export function newId(): string {
  return v7();
}

export abstract class Row {
  @PrimaryColumn('uuid') id!: string;
  @Column('timestamptz') createdAt!: Date;
}
