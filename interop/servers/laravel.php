<?php
// Laravel under PHP's own server, with one resource controller for each way to page and to reply.

require 'Illuminate/autoload.php';

use Illuminate\Config\Repository;
use Illuminate\Contracts;
use Illuminate\Database\Eloquent\Model;
use Illuminate\Foundation;
use Illuminate\Http\Request;
use Illuminate\Http\Resources\Json\JsonResource;
use Illuminate\Session\Middleware\StartSession;
use Illuminate\Support\Facades\Route;
use Illuminate\Support\Facades\Schema;

class Task extends Model
{
    public $timestamps = false;
    protected $fillable = ['name', 'kind', 'price'];
    protected $casts = ['price' => 'integer'];
}

/** Replies with models and paginators as they are. */
class Pages
{
    const RULES = ['name' => 'string|max:40', 'kind' => 'string', 'price' => 'integer'];

    public function index(Request $request)
    {
        $request->validate(['cheap' => 'boolean']);
        $tasks = Task::orderBy($request->input('sort', 'id'), $request->input('order', 'asc'))
            ->when($request->kind, fn ($query, $kind) => $query->whereIn('kind', (array) $kind))
            ->when($request->cheap, fn ($query) => $query->where('price', '<', 1010))
            ->when($request->q, fn ($query, $text) => $query->whereRaw('instr(lower(name), lower(?))', [$text]));
        return $this->page($tasks, min((int) $request->input('per_page', 15), 50));
    }

    public function show($id)
    {
        return $this->shown(Task::findOrFail($id));
    }

    public function store(Request $request)
    {
        return $this->shown(Task::create($request->validate(self::RULES)));
    }

    public function update(Request $request, $id)
    {
        return $this->shown(tap(Task::findOrFail($id))->update($request->validate(self::RULES)));
    }

    public function destroy($id)
    {
        Task::findOrFail($id)->delete();
        return response()->noContent();
    }

    protected function page($tasks, $size)
    {
        return $tasks->paginate($size);
    }

    protected function shown($task)
    {
        return $task;
    }
}

class SimplePages extends Pages
{
    protected function page($tasks, $size)
    {
        return $tasks->simplePaginate($size);
    }
}

class Unpaged extends Pages
{
    protected function page($tasks, $size)
    {
        return $tasks->get();
    }
}

/** API resources put each reply in `data`, and what tells of the pages in `links` and `meta`. */
class Resources extends Pages
{
    protected function page($tasks, $size)
    {
        return JsonResource::collection($tasks->paginate($size));
    }

    protected function shown($task)
    {
        return new JsonResource($task);
    }
}

class Cursors extends Resources
{
    protected function page($tasks, $size)
    {
        return JsonResource::collection($tasks->orderBy('id')->cursorPaginate($size));
    }
}

/** The other steps of a start read and write the folders of a project. */
class Kernel extends Foundation\Http\Kernel
{
    protected $bootstrappers = [Foundation\Bootstrap\BootProviders::class];
}

$app = new Foundation\Application(__DIR__);
$app->instance('env', 'production');
$app->instance('request', $request = Request::capture());
$app->instance('path.lang', __DIR__);
$app->instance('config', new Repository([
    'app' => ['key' => str_repeat('t', 32), 'cipher' => 'AES-256-CBC', 'locale' => 'en'],
    'database' => [
        'default' => 'tasks',
        // PHP keeps nothing between two requests, except a persistent connection.
        'connections' => [
            'tasks' => ['driver' => 'sqlite', 'database' => ':memory:', 'options' => [PDO::ATTR_PERSISTENT => true]],
        ],
    ],
    'logging' => ['default' => 'errors', 'channels' => ['errors' => ['driver' => 'errorlog']]],
    'session' => [
        'driver' => 'array', 'cookie' => 'session', 'lifetime' => 1, 'lottery' => [0, 1],
        'expire_on_close' => true, 'path' => '/', 'domain' => null, 'secure' => false,
    ],
    'view' => ['paths' => [], 'compiled' => sys_get_temp_dir()],
]));
$app->singleton(Contracts\Debug\ExceptionHandler::class, Foundation\Exceptions\Handler::class);
Illuminate\Support\Facades\Facade::setFacadeApplication($app);
foreach (['Database', 'Encryption', 'Filesystem', 'Pagination', 'Session', 'Translation', 'Validation', 'View'] as $part) {
    $app->register("Illuminate\\$part\\{$part}ServiceProvider");
}
$app->register(Foundation\Providers\FoundationServiceProvider::class);
$app->boot();
// A project has its messages in a file of its own.
$app['translator']->addLines(['validation.max.string' => 'The :attribute has over :max characters.'], 'en');

if (!Schema::hasTable('tasks')) {
    Schema::create('tasks', function ($table) {
        $table->id();
        $table->string('name');
        $table->string('kind');
        $table->integer('price');
    });
    Task::insert(json_decode(getenv('SEED'), true));
}

Route::get('stored', fn () => Task::all());
foreach ([Pages::class, SimplePages::class, Unpaged::class, Resources::class, Cursors::class] as $controller) {
    Route::apiResource(Illuminate\Support\Str::kebab($controller), $controller);
}
// No session outlives its request, so each write finds that its own has ended.
Route::apiResource('expired', Pages::class)
    ->middleware([StartSession::class, Foundation\Http\Middleware\VerifyCsrfToken::class]);

(new Kernel($app, $app['router']))->handle($request)->send();
