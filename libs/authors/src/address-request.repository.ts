import { Injectable } from '@nestjs/common';
import { Database, isSecondTap, newId } from '#libs/database';

export const ADDRESS_CODE_MINUTES = 60;

const MAX_CODE_TRIES = 5;
const OPEN = `tries < ${MAX_CODE_TRIES} AND created_at > now() - interval '${ADDRESS_CODE_MINUTES} minutes'`;

/** An author's wish to post from one more address, until they type the code that was mailed to it. */
export interface AddressRequest {
  id: string;
  senderId: string;
  address: string;
}

@Injectable()
export class AddressRequestRepository {
  constructor(private readonly database: Database) {}

  /** It ends the sender's earlier one, whose row stays to be counted. */
  async replace(senderId: string, address: string): Promise<AddressRequest> {
    await this.close(senderId);
    const request = { id: newId(), senderId, address };
    const sql = 'INSERT INTO address_requests (id, sender_id, address) VALUES ($1, $2, $3)';
    await this.database.rows(sql, [request.id, senderId, address]);
    return request;
  }

  findOpen(senderId: string): Promise<AddressRequest | null> {
    return this.database.row(`SELECT * FROM address_requests WHERE sender_id = $1 AND ${OPEN}`, [senderId]);
  }

  async wasJustAsked(senderId: string, address: string): Promise<boolean> {
    const sql = `SELECT FROM address_requests
                 WHERE sender_id = $1 AND address = $2 AND tries = 0 AND ${isSecondTap('created_at')}`;
    return (await this.database.rows(sql, [senderId, address])).length > 0;
  }

  findLatest(senderId: string): Promise<AddressRequest | null> {
    return this.database.row('SELECT * FROM address_requests WHERE sender_id = $1 ORDER BY id DESC LIMIT 1', [
      senderId,
    ]);
  }

  /** Counts the try before its code is compared. */
  spendTry(senderId: string): Promise<AddressRequest | null> {
    const sql = `UPDATE address_requests SET tries = tries + 1 WHERE sender_id = $1 AND ${OPEN} RETURNING *`;
    return this.database.row(sql, [senderId]);
  }

  async close(senderId: string): Promise<void> {
    await this.database.rows('UPDATE address_requests SET tries = $2 WHERE sender_id = $1', [senderId, MAX_CODE_TRIES]);
  }

  async countOfLastDay(senderId: string): Promise<number> {
    const sql = `SELECT FROM address_requests WHERE sender_id = $1 AND created_at > now() - interval '1 day'`;
    return (await this.database.rows(sql, [senderId])).length;
  }

  async removeSpent(): Promise<void> {
    await this.database.rows(`DELETE FROM address_requests WHERE created_at < now() - interval '1 day'`);
  }
}
