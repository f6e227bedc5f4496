export interface Place {
  folder: string;
  port: number;
}

export function wpConfig({ folder, port }: Place, imageEditor: string): string {
  return `<?php
define('DB_NAME', 'site');
define('DB_HOST', 'localhost:${folder}/database/socket');
define('DB_USER', 'site');
define('DB_PASSWORD', '');
define('DB_CHARSET', 'utf8mb4');
foreach (['WP_HOME', 'WP_SITEURL'] as $name) define($name, 'http://127.0.0.1:${port}');
// Application passwords need either TLS or this.
define('WP_ENVIRONMENT_TYPE', 'local');
define('DISABLE_WP_CRON', true);
$table_prefix = 'wp_';

require_once ABSPATH . 'wp-includes/plugin.php';
// It calls nobody: no update check, no ping and no mail.
add_filter('pre_http_request', function () { return new WP_Error('offline', 'This site is offline.'); });
add_filter('pre_wp_mail', '__return_false');
add_filter('wp_image_editors', function () { return ['WP_Image_Editor_${imageEditor}']; });
require ABSPATH . 'wp-settings.php';
`;
}

/** Prints each user's application password, as JSON. */
export function installer({ folder, port }: Place): string {
  return `define('WP_INSTALLING', true);
$_SERVER['HTTP_HOST'] = '127.0.0.1:${port}';
require '${folder}/site/wp-load.php';
require_once ABSPATH . 'wp-admin/includes/upgrade.php';
$users = ['admin' => wp_install('Test site', 'admin', 'admin@example.org', false)['user_id']];
foreach (['author', 'subscriber'] as $role) {
  $users[$role] = wp_insert_user(['user_login' => $role, 'user_pass' => wp_generate_password(), 'role' => $role]);
}
wp_delete_post(1, true);
$GLOBALS['wp_rewrite']->set_permalink_structure('/%postname%/');
update_option('rewrite_rules', '');
echo json_encode(array_map(
  fn($id) => WP_Application_Passwords::create_new_application_password($id, ['name' => 'tests'])[0], $users));
`;
}

export function fpmConfig({ folder }: Place, workers: number): string {
  return `[global]
daemonize = no
pid = ${folder}/php/pid
error_log = ${folder}/php/error.log

[wordpress]
listen = ${folder}/php/socket
pm = static
pm.max_children = ${workers}
php_value[memory_limit] = 512M
php_value[post_max_size] = 100M
php_value[upload_max_filesize] = 100M
; ImageMagick's idle threads spin, which would count as WordPress's work.
env[MAGICK_THREAD_LIMIT] = 1
`;
}

export function nginxConfig({ folder, port }: Place): string {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  return `daemon off;
master_process off;
pid pid;
events {}
http {
  ${temporary.join(' ')}
  access_log off;
  include /etc/nginx/mime.types;
  server {
    listen 127.0.0.1:${port};
    root ${folder}/site;
    client_max_body_size 100m;
    index index.php;
    try_files $uri $uri/ /index.php$is_args$args;
    location ~ \\.php$ {
      fastcgi_pass unix:${folder}/php/socket;
      include /etc/nginx/fastcgi.conf;
      fastcgi_param HTTP_HOST $http_host;
      fastcgi_read_timeout 300s;
    }
  }
}
`;
}
