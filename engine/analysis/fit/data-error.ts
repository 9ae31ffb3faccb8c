import { RequestError } from '../../request/errors';

/** Measurements that cannot be used. The message is for the user. */
export class DataError extends RequestError {}
