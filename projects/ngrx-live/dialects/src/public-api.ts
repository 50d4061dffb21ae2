export { djangoRest } from './django-rest';
export { feathers } from './feathers';
export { jsonApi } from './json-api';
export { jsonServer } from './json-server';
export { laravel } from './laravel';
export { odata } from './odata';
export { rails } from './rails';
export { springData } from './spring-data';

export type { FeathersOptions } from './feathers';
export type { JsonApiOptions } from './json-api';
export type { JsonServerOptions } from './json-server';
export type { ODataOptions } from './odata';
