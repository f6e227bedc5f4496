/** No token could be had this time. The grant itself may be fine. */
export class OAuthFailure extends Error {
  override readonly name: string = 'OAuthFailure';
}

/** The account's consent is gone, and only a person can give it again. */
export class RevokedGrant extends OAuthFailure {
  override readonly name = 'RevokedGrant';
}
