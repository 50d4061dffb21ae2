export { djangoRest } from './django-rest';
export { feathers } from './feathers';
export { jsonApi } from './json-api';
export { jsonServer } from './json-server';
export { laravel } from './laravel';
export { odata } from './odata';
export { rails } from './rails';
export { springData } from './spring-data';
