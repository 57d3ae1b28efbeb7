export interface CloudApiSettings {
  readonly url: string;
  readonly version: string;
  readonly accessToken: string;
  readonly numberId: string;
}
